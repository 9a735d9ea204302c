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
  // Collective. By row, one where a side may move and else zero.
  std::vector<double> moving_rows(const Peers& peers) const;
  // Collective. The point at which the first model has these values, and each side that may move
  // has moved as far as they need.
  std::vector<double> point(const LocalModel& first, std::span<const double> values) const;
  // The first model's values at a point of this one. They may lie outside their bounds.
  std::vector<double> values(std::span<const double> x) const;

 private:
  struct MovedBound {
    Index column, carrier;
    double sign;
  };

  Index add_column(double cost, std::span<const Entry> entries);

  Index columns_, sides_end_ = 0;  // the columns between these two move sides
  Model model_;
  std::vector<MovedBound> moved_bounds_;
};

}  // namespace ritzlp
