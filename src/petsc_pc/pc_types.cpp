// The two PC types: their settings, and their entries in PETSc's table of operations. A type fills
// that table through pcimpl.h, the header that PETSc installs for this purpose.
#include <fmt/core.h>
#include <petsc/private/pcimpl.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "petsc_pc/host_ccf.hpp"
#include "petsc_pc/host_splitting.hpp"
#include "ritzlp/error.hpp"
#include "ritzlp/petsc.h"

namespace ritzlp {
namespace {

// The caller is the host, so an exception becomes a PETSc error with its message.
template <class Body>
PetscErrorCode for_host(const Body& body) noexcept {
  const auto raise = [](PetscErrorCode code, const char* message) {
    return PetscError(PETSC_COMM_SELF, __LINE__, "ritzlp", __FILE__, code, PETSC_ERROR_INITIAL,
                      "ritzlp: %s", message);
  };
  try {
    body();
    return static_cast<PetscErrorCode>(0);
  } catch (const InputError& error) {
    return raise(PETSC_ERR_ARG_WRONG, error.what());
  } catch (const std::exception& error) {
    return raise(PETSC_ERR_LIB, error.what());
  } catch (const NumericalFailure&) {
    return raise(PETSC_ERR_MAT_CH_ZRPVT, "no shift makes the matrix positive definite");
  }
}

// PETSc sets a PC up again only if the matrix's state is not the one it saw last.
void mark_stale(PC pc) {
#ifdef MatStateInvalidate  // newer releases keep the state in a structure
  pc->matstate.state = -1;
#else
  pc->matstate = -1;
#endif
}

struct CcfType {
  static constexpr const char* kName = PCRITZLPCCF;

  void set_fill(PetscInt eta, double drop) {
    if (!(drop >= 0 && drop < 1)) throw InputError("drop must be at least 0 and under 1");
    constexpr PetscInt kMost = std::numeric_limits<int>::max();
    fill.eta = static_cast<int>(std::clamp(eta, -kMost, kMost));
    fill.drop = drop;
  }

  // PETSc's option macros expect this name. Its type differs between releases.
  bool read_options(auto PetscOptionsObject) {
    const FillControl before = fill;
    PetscInt eta = fill.eta;
    PetscReal drop = fill.drop;
    check(PetscOptionsInt("-pc_ritzlp_ccf_eta", "Entries a column beyond the matrix's",
                          "ritzlp_ccf_set_fill", eta, &eta, nullptr));
    check(PetscOptionsReal("-pc_ritzlp_ccf_drop", "Drop tolerance; 0 for none",
                           "ritzlp_ccf_set_fill", drop, &drop, nullptr));
    set_fill(eta, drop);
    return fill.eta != before.eta || fill.drop != before.drop;
  }

  std::string settings() const { return fmt::format("eta {}, drop {:g}", fill.eta, fill.drop); }

  void set_up(PC pc) {
    if (!method || pc->flag != SAME_NONZERO_PATTERN) method.emplace(pc->pmat);
    method->factorize(pc->pmat, fill);
  }

  FillControl fill{.eta = 5};
  std::optional<HostCcf> method;
};

struct SplittingType {
  static constexpr const char* kName = PCRITZLPSPLITTING;

  bool read_options(auto PetscOptionsObject) {
    const std::pair before{by_norm, threshold};
    check(PetscOptionsBool("-pc_ritzlp_splitting_by_norm",
                           "Choose the basis afresh, by the 1-norms of the columns of A Theta",
                           nullptr, by_norm, &by_norm, nullptr));
    PetscReal wanted = threshold;
    check(PetscOptionsReal("-pc_ritzlp_splitting_threshold",
                           "Squared norm in W from which a column may enter the basis", nullptr,
                           wanted, &wanted, nullptr));
    if (!(wanted >= 1)) throw InputError("the threshold must be at least 1");
    threshold = wanted;
    return before != std::pair{by_norm, threshold};
  }

  std::string settings() const {
    return by_norm == PETSC_TRUE ? "basis chosen by norm"
                                 : fmt::format("maintained basis, threshold {:g}", threshold);
  }

  HostSplitting& require_matrix() {
    if (!method) throw InputError("call ritzlp_splitting_set_matrix first");
    return *method;
  }

  void set_up(PC pc) {
    require_matrix().set_up(
        pc->pmat, by_norm == PETSC_TRUE ? BasisChoice::kNorm : BasisChoice::kMaintained, threshold);
  }

  PetscBool by_norm = PETSC_FALSE;
  PetscReal threshold = 20;
  std::optional<HostSplitting> method;
};

template <class Type>
struct State : Type {
  bool ready = false;  // the last set-up succeeded, on the present data

  static State& of(PC pc) { return *static_cast<State*>(pc->data); }
};

template <class Type>
void view(State<Type>& state, PetscViewer viewer) {
  PetscBool ascii = PETSC_FALSE;
  check(PetscObjectTypeCompare(reinterpret_cast<PetscObject>(viewer), PETSCVIEWERASCII, &ascii));
  if (ascii == PETSC_FALSE) return;
  check(PetscViewerASCIIPrintf(viewer, "  %s\n", state.settings().c_str()));
  if (state.ready && state.method) {
    check(PetscViewerASCIIPrintf(viewer, "  %s\n", state.method->describe().c_str()));
  }
}

template <class Type>
PetscErrorCode create(PC new_pc) {
  using Own = State<Type>;
  new_pc->ops->setup = [](PC pc) {
    return for_host([&] {
      Own::of(pc).ready = false;
      Own::of(pc).set_up(pc);
      Own::of(pc).ready = true;
    });
  };
  new_pc->ops->apply = new_pc->ops->applytranspose = [](PC pc, Vec x, Vec y) {
    return for_host([&] {
      Own& state = Own::of(pc);
      if (!state.ready || !state.method) throw InputError("the preconditioner is not set up");
      state.method->apply(x, y);
    });
  };
  new_pc->ops->setfromoptions = [](PC pc, auto options) -> PetscErrorCode {
    return for_host([&] {
      if (Own::of(pc).read_options(options)) mark_stale(pc);
    });
  };
  new_pc->ops->view = [](PC pc, PetscViewer viewer) {
    return for_host([&] { view(Own::of(pc), viewer); });
  };
  new_pc->ops->reset = [](PC pc) {
    return for_host([&] {
      Own::of(pc).ready = false;
      Own::of(pc).method.reset();
    });
  };
  new_pc->ops->destroy = [](PC pc) {
    return for_host([&] { delete static_cast<Own*>(std::exchange(pc->data, nullptr)); });
  };
  return for_host([&] { new_pc->data = new Own; });
}

// Runs `change` on the PC's state, if it is of this type.
template <class Type, class Change>
PetscErrorCode modify(PC pc, const Change& change) {
  return for_host([&] {
    PetscBool matches = PETSC_FALSE;
    check(PetscObjectTypeCompare(reinterpret_cast<PetscObject>(pc), Type::kName, &matches));
    if (matches == PETSC_FALSE) return;
    mark_stale(pc);
    change(State<Type>::of(pc));
  });
}

}  // namespace
}  // namespace ritzlp

using ritzlp::CcfType;
using ritzlp::SplittingType;

PetscErrorCode ritzlp_register_pcs() {
  return ritzlp::for_host([] {
    ritzlp::check(PCRegister(CcfType::kName, ritzlp::create<CcfType>));
    ritzlp::check(PCRegister(SplittingType::kName, ritzlp::create<SplittingType>));
  });
}

// PETSc calls this when a program that knows nothing of ritzlp is run with -dll_append.
extern "C" RITZLP_API PetscErrorCode PetscDLLibraryRegister_ritzlp() {
  return ritzlp_register_pcs();
}

PetscErrorCode ritzlp_ccf_set_fill(PC pc, PetscInt eta, PetscReal drop) {
  return ritzlp::modify<CcfType>(pc, [&](auto& state) { state.set_fill(eta, drop); });
}

PetscErrorCode ritzlp_splitting_set_matrix(PC pc, Mat a) {
  return ritzlp::modify<SplittingType>(pc, [&](auto& state) {
    state.ready = false;
    state.method.emplace(a);
  });
}

PetscErrorCode ritzlp_splitting_set_weights(PC pc, Vec theta, PetscReal delta) {
  return ritzlp::modify<SplittingType>(
      pc, [&](auto& state) { state.require_matrix().set_weights(theta, delta); });
}
