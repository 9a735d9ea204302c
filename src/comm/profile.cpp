#include "comm/profile.hpp"

#include <fstream>
#include <string>

#include "comm/petsc.hpp"

namespace ritzlp {
namespace {

struct Names {
  const char *phase, *event;
};
// In the order of Phase.
constexpr std::array<Names, 8> kNames = {{{"presolve", "RitzPresolve"},
                                          {"partition", "RitzPartition"},
                                          {"factor", "RitzFactor"},
                                          {"basis", "RitzBasis"},
                                          {"solves", "RitzSolves"},
                                          {"step", "RitzStep"},
                                          {"check", "RitzCheck"},
                                          {"checkpoint", "RitzCheckpoint"}}};

PetscLogEvent event_of(int phase) {
  static const auto events = [] {
    PetscClassId class_id = 0;
    check(PetscClassIdRegister("ritzlp", &class_id));
    std::array<PetscLogEvent, kNames.size()> all{};
    for (std::size_t k = 0; k < all.size(); ++k) {
      check(PetscLogEventRegister(kNames[k].event, class_id, &all[k]));
    }
    return all;
  }();
  return events[phase];
}

}  // namespace

Profile::Scope::Scope(Profile& profile, Phase phase)
    : profile_(profile),
      event_(event_of(static_cast<int>(phase))),
      outer_(profile.enter(static_cast<int>(phase))) {
  check(PetscLogEventBegin(event_, nullptr, nullptr, nullptr, nullptr));
}

Profile::Scope::~Scope() {
  profile_.enter(outer_);
  static_cast<void>(PetscLogEventEnd(event_, nullptr, nullptr, nullptr, nullptr));
}

int Profile::enter(int phase) {
  const double now = seconds();
  if (current_ >= 0) total_[current_] += now - since_;
  since_ = now;
  return std::exchange(current_, phase);
}

double Profile::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

std::vector<PhaseTime> Profile::phases() const {
  std::vector<PhaseTime> phases(kPhases);
  for (int k = 0; k < kPhases; ++k) phases[k] = {kNames[k].phase, total_[k]};
  return phases;
}

double peak_rss_mb() {
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word;) {
    double kilobytes = 0.0;
    if (word == "VmHWM:" && status >> kilobytes) return kilobytes / 1024;
  }
  return 0.0;
}

}  // namespace ritzlp
