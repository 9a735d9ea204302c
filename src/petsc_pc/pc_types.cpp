// The two PC types and their settings. PETSc's public way to give a PC its operations is PCSHELL,
// so each type is a shell under a name of its own.
#include <fmt/core.h>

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

PetscObject object(void* handle) { return static_cast<PetscObject>(handle); }

bool has_type(void* handle, const char* type) {
  PetscBool matches = PETSC_FALSE;
  check(PetscObjectTypeCompare(object(handle), type, &matches));
  return matches == PETSC_TRUE;
}

// The matrix from which the preconditioner is made.
Mat matrix_of(PC pc) {
  Mat matrix = nullptr;
  check(PCGetOperators(pc, nullptr, &matrix));
  return matrix;
}

// PETSc sets a PC up again only if its matrix has changed, or was given anew.
void mark_stale(PC pc) {
  PetscBool has_operator = PETSC_FALSE, has_matrix = PETSC_FALSE;
  check(PCGetOperatorsSet(pc, &has_operator, &has_matrix));
  if (has_matrix == PETSC_FALSE) return;
  Mat applied = nullptr;
  if (has_operator == PETSC_TRUE) check(PCGetOperators(pc, &applied, nullptr));
  MatHandle matrix;
  *matrix.out() = matrix_of(pc);
  check(PetscObjectReference(object(Mat{matrix})));
  check(PCSetOperators(pc, applied, nullptr));
  check(PCSetOperators(pc, applied, matrix));
}

struct CcfType {
  static constexpr const char* kName = PCRITZLPCCF;
  static constexpr const char* kTitle = "controlled Cholesky factorization";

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
    Mat matrix = matrix_of(pc);
    Pattern now;
    check(PetscObjectGetId(object(matrix), &now.first));
    check(MatGetNonzeroState(matrix, &now.second));
    if (!method || now != pattern) method.emplace(matrix);
    pattern = now;
    method->factorize(matrix, fill);
  }

  using Pattern = std::pair<PetscObjectId, PetscObjectState>;

  FillControl fill{.eta = 5};
  Pattern pattern;  // of the matrix that `method` has ordered
  std::optional<HostCcf> method;
};

struct SplittingType {
  static constexpr const char* kName = PCRITZLPSPLITTING;
  static constexpr const char* kTitle = "splitting preconditioner";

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
    require_matrix().set_up(matrix_of(pc),
                            by_norm == PETSC_TRUE ? BasisChoice::kNorm : BasisChoice::kMaintained,
                            threshold);
  }

  PetscBool by_norm = PETSC_FALSE;
  PetscReal threshold = 20;
  std::optional<HostSplitting> method;
};

// A shell under another name does not give its context back, so the state hangs on the PC by this
// key. The container outlives a change of type.
constexpr const char* kStateKey = "ritzlp_state";

PetscContainer container_of(PC pc) {
  PetscObject container = nullptr;
  check(PetscObjectQuery(object(pc), kStateKey, &container));
  return reinterpret_cast<PetscContainer>(container);
}

template <class Type>
struct State : Type {
  bool ready = false;  // the last set-up succeeded, on the present data

  static State& of(PC pc) {
    void* state = nullptr;
    check(PetscContainerGetPointer(container_of(pc), &state));
    return *static_cast<State*>(state);
  }
};

template <class Type>
void view(State<Type>& state, PetscViewer viewer) {
  if (!has_type(viewer, PETSCVIEWERASCII)) return;
  check(PetscViewerASCIIPrintf(viewer, "%s\n", state.settings().c_str()));
  if (state.ready && state.method) {
    check(PetscViewerASCIIPrintf(viewer, "%s\n", state.method->describe().c_str()));
  }
}

template <class Type>
void read_options(PC pc, auto options) {
  if (has_type(pc, Type::kName) && State<Type>::of(pc).read_options(options)) mark_stale(pc);
}

// Once for each PC, since a handler of options also outlives a change of type.
void attach_container(PC pc) {
  if (container_of(pc) != nullptr) return;
  Handle<PetscContainer, PetscContainerDestroy> container;
  check(PetscContainerCreate(PetscObjectComm(object(pc)), container.out()));
  check(PetscObjectCompose(object(pc), kStateKey, object(PetscContainer{container})));
  const auto handler = [](PetscObject self, auto options, auto /*context*/) -> PetscErrorCode {
    return for_host([&] {
      read_options<CcfType>(reinterpret_cast<PC>(self), options);
      read_options<SplittingType>(reinterpret_cast<PC>(self), options);
    });
  };
  check(PetscObjectAddOptionsHandler(object(pc), handler, nullptr, nullptr));
}

template <class Type>
PetscErrorCode create(PC new_pc) {
  using Own = State<Type>;
  const auto set_up = [](PC pc) {
    return for_host([&] {
      Own& state = Own::of(pc);
      state.ready = false;
      state.set_up(pc);
      state.ready = true;
    });
  };
  const auto apply = [](PC pc, Vec x, Vec y) {
    return for_host([&] {
      Own& state = Own::of(pc);
      if (!state.ready || !state.method) throw InputError("the preconditioner is not set up");
      state.method->apply(x, y);
    });
  };
  const auto show = [](PC pc, PetscViewer viewer) {
    return for_host([&] { view(Own::of(pc), viewer); });
  };
  const auto destroy = [](PC pc) { return for_host([&] { delete &Own::of(pc); }); };
  return for_host([&] {
    check(PCSetType(new_pc, PCSHELL));
    attach_container(new_pc);
    check(PetscContainerSetPointer(container_of(new_pc), new Own));
    check(PCShellSetDestroy(new_pc, destroy));
    check(PCShellSetSetUp(new_pc, set_up));
    check(PCShellSetApply(new_pc, apply));
    check(PCShellSetApplyTranspose(new_pc, apply));
    check(PCShellSetView(new_pc, show));
    check(PCShellSetName(new_pc, Type::kTitle));
    check(PetscObjectChangeTypeName(object(new_pc), Type::kName));
  });
}

// Runs `change` on the PC's state, if it is of this type.
template <class Type, class Change>
PetscErrorCode modify(PC pc, const Change& change) {
  return for_host([&] {
    if (!has_type(pc, Type::kName)) return;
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
