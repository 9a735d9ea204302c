// The best point of the user's model that any attempt has found. Each rank keeps its piece.
#pragma once

#include <algorithm>
#include <utility>

#include "model/check.hpp"
#include "presolve/presolve.hpp"

namespace ritzlp {

// In rising order.
enum class Standing {
  kRejected,  // by the check, or there is no point
  kSuspect,   // it passes the check, but see suspect_violation()
  kOptimal,
};

class Incumbent {
 public:
  struct Assessment {
    Verdict verdict;
    Standing standing = Standing::kRejected;
    double error = kInfinity;  // compares points of one standing
  };

  Incumbent(const Piece& piece, double tolerance) : piece_(piece), tolerance_(tolerance) {}

  // Collective. Checks a point, and keeps it if it is the best so far.
  Assessment offer(const PrimalDual& point) {
    std::vector<double> x = clip(piece_.model, point.x);
    Assessment found{check_optimal(piece_, x, point.y, tolerance_)};
    const Verdict& verdict = found.verdict;
    if (verdict.accepted) {
      found.error = suspect_violation(piece_, x, tolerance_);
      found.standing = found.error > 1 ? Standing::kSuspect : Standing::kOptimal;
    } else {
      found.error = std::max({verdict.primal_residual, verdict.dual_residual, verdict.gap});
    }
    if (std::pair(found.standing, -found.error) >= std::pair(best_.standing, -best_.error)) {
      best_ = found;
      point_ = {std::move(x), point.y};
      has_point_ = true;
    }
    return found;
  }

  bool has_point() const { return has_point_; }
  const PrimalDual& point() const { return point_; }
  const Verdict& verdict() const { return best_.verdict; }
  Standing standing() const { return best_.standing; }

 private:
  Piece piece_;
  double tolerance_;
  Assessment best_;
  PrimalDual point_;
  bool has_point_ = false;
};

}  // namespace ritzlp
