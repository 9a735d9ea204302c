// What the solves have found out about one model: its best point, a feasible point and its rays.
// Each rank keeps its part of them, and every call but the accessors is collective.
#pragma once

#include <optional>
#include <vector>

#include "check/check.hpp"
#include "model/point.hpp"

namespace ritzlp {

class Incumbent {
 public:
  explicit Incumbent(Checker checker) : checker_(std::move(checker)) {}

  // Each checks what it is given, and keeps it if it is the best of its kind. A ray may come from
  // an interior point, whose entries are small where they should be zero. Up to `spare_work`
  // goes to nudging a point that misses in its last digits.
  Verdict offer_optimum(const PrimalDual& point, double spare_work = kInfinity);
  Verdict offer_feasible(std::span<const double> x);
  void offer_row_ray(std::vector<double> y);
  void offer_column_ray(std::vector<double> direction);

  // A ray whose margin is within the tolerance is narrow. It gives a status only as a last resort,
  // since an optimum may yet pass the check.
  std::optional<Status> status(bool last_resort = false) const;
  bool has_clear_column_ray() const { return column_ray_ && column_ray_->is_clear; }

  struct CheckedRay {
    std::vector<double> entries;
    bool is_clear;
  };
  const Checker& checker() const { return checker_; }
  const std::optional<PrimalDual>& best() const { return best_; }
  const Verdict& verdict() const { return verdict_; }  // of the best point
  const std::optional<std::vector<double>>& feasible_point() const { return feasible_; }
  const std::optional<CheckedRay>& row_ray() const { return row_ray_; }
  const std::optional<CheckedRay>& column_ray() const { return column_ray_; }

 private:
  using RayCheck = RayVerdict (Checker::*)(std::span<const double>) const;
  bool may_be_nudged(const Verdict& verdict) const;
  Verdict keep_if_best(const PrimalDual& point);
  void keep_ray(std::span<const double> ray, RayCheck check, std::optional<CheckedRay>& kept);

  Checker checker_;
  std::optional<PrimalDual> best_;
  Verdict verdict_;
  std::optional<std::vector<double>> feasible_;
  std::optional<CheckedRay> row_ray_, column_ray_;
};

}  // namespace ritzlp
