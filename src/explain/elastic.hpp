// A model some of whose limits may move at a price, which is the least for those that matter most
// to a proof of its infeasibility. Its optimum is a repair.
#pragma once

#include <span>
#include <vector>

#include "explain/shares.hpp"

namespace ritzlp {

// Each limit that may move has a column after the model's own, so the rows stay as they are.
class ElasticModel {
 public:
  enum class Reach {
    kFirst,    // the one with the largest share, or those that tie for it
    kLeaders,  // the few with the largest shares, which may not be enough either
    kAllRows,  // those and every side, which always is
  };

  // Collective. `shares` are those of the Farkas ray y.
  ElasticModel(const Checker& checker, const Shares& shares, std::span<const double> y,
               Reach reach);

  const Model& model() const { return model_; }
  // The first model's values at a point of this one. They may lie outside their bounds.
  std::vector<double> values(std::span<const double> x) const;

 private:
  struct MovedBound {
    Index column, carrier;
    double sign;
  };

  Index add_column(double cost, std::span<const Entry> entries);

  Index columns_;
  Model model_;
  std::vector<MovedBound> moved_bounds_;
};

}  // namespace ritzlp
