// Peak memory, and wall time by phase. Each phase is also a PETSc log event, which -log_view shows.
#pragma once

#include <array>
#include <chrono>
#include <vector>

#include "ritzlp/result.hpp"

namespace ritzlp {

enum class Phase { kPresolve, kPartition, kFactor, kBasis, kSolves, kStep, kCheck, kCheckpoint };

class Profile {
 public:
  // Charges its lifetime to a phase, less that of the scopes inside it.
  class Scope {
   public:
    Scope(Profile& profile, Phase phase);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    Profile& profile_;
    int event_, outer_;
  };

  double seconds() const;  // since construction
  std::vector<PhaseTime> phases() const;

 private:
  static constexpr int kPhases = static_cast<int>(Phase::kCheckpoint) + 1;
  int enter(int phase);

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::array<double, kPhases> total_{};
  int current_ = -1;
  double since_ = 0;
};

// Of this program, without what the process held before it was started. 0 if the system does not
// tell.
double peak_rss_mb();

}  // namespace ritzlp
