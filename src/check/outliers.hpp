// The few outsized or vanishing numbers of a model, which are set aside while it is solved.
//
// They would steer the scaling, presolve and the starting point, and they seldom matter to the
// answer. So a far limit is dropped, a column with an outsized cost is held at its cheaper bound,
// and an entry that is noise is left out. What is left has the model's rows and columns, and its
// answer is checked on the whole. If it fails there, the least outsized of them come back.
#pragma once

#include <optional>
#include <vector>

#include "check/data_scale.hpp"

namespace ritzlp {

// Every call but any() is collective. It refers to the part's model and to `scale`.
class Outliers {
 public:
  enum class Kind { kLimits, kCosts, kNoise };

  Outliers(const LocalModel& local, const DataScale& scale);

  bool any(Kind kind) const;
  bool any() const { return any(Kind::kLimits) || any(Kind::kCosts) || any(Kind::kNoise); }

  // What is left of the model. Empty if nothing is set aside.
  std::optional<Model> make_model() const;

  // Brings back the least outsized of this kind, which must have any. Noise comes back all at once.
  void bring_back(Kind kind);
  // This state, and all that bring_back() can lead to.
  std::vector<Outliers> all_states() const;

  // A line for the log about each kind that is set aside, which names one member.
  std::vector<std::string> describe() const;

 private:
  bool is_far_side(Index i, double side) const {
    return limits_.is_outsized(scale_->side_size(i, side));
  }
  bool has_far_side(Index i) const;
  bool has_far_bound(Index j) const;
  bool is_held(Index j) const;
  bool has_noise(Index j) const;

  const Model* model_;
  const Peers* peers_;
  const DataScale* scale_;
  OutsizedCut limits_, costs_;
  bool drops_noise_ = false;
};

}  // namespace ritzlp
