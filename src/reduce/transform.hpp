// A change of the model on its way to the standard form, and the state that such changes work on.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "form/standard_form.hpp"
#include "model/point.hpp"
#include "ordering/form_plan.hpp"
#include "partition/model_block.hpp"
#include "tree/ownership.hpp"

namespace ritzlp {

// Maps points between the model before a change and the model after it. Both calls are collective.
class Transform {
 public:
  virtual ~Transform() = default;
  // What the change has removed is lost.
  virtual PrimalDual forward(PrimalDual point) const = 0;
  // The same for one who needs only the duals. It may be called after the form is used up.
  virtual PrimalDual forward_duals(PrimalDual point) const { return forward(std::move(point)); }
  // An optimum or a ray stays one, to about the same accuracy. It need not be a vertex.
  virtual PrimalDual restore(PrimalDual point) const = 0;
};

// What the steps may do.
struct Liberties {
  bool presolves = true, folds = true;
  // The room for a complete factor with Q in it. Zero if the solve cannot rely on that factor.
  double coupled_factor_bytes = 0;
};

// The model as the steps so far have left it. A step reads model(), calls replace(), and appends
// the transform that leads back. A whole model is all on rank 0, and the other ranks' is empty.
struct Stage {
  Stage(const SpreadModel& spread_model, const Model& given_model, const Liberties& granted)
      : spread(spread_model), team(spread.team()), given(given_model), liberties(granted) {}

  const Model& model() const { return changed ? *changed : given; }
  // What is cut into blocks.
  const Model& part() const { return trimmed ? *trimmed : given; }
  void replace(Model next) { changed = std::move(next); }
  PrimalDual restore(PrimalDual point) const {
    for (auto last = transforms.rbegin(); last != transforms.rend(); ++last) {
      point = (*last)->restore(std::move(point));
    }
    return point;
  }

  const SpreadModel& spread;
  Team& team;
  const Model& given;
  const Liberties liberties;
  std::optional<Model> trimmed, changed;
  std::vector<std::unique_ptr<Transform>> transforms;

  // Once the model is in blocks: how its entries were dealt out, and who shares what.
  Assignment assignment;
  const ModelBlock* block = nullptr;
  const Peers* peers = &Peers::none();

  bool is_quadratic = false;  // on any rank; from the first step on, Q is diagonal
  // But for these products among the first columns: the strict lower triangle of a minimization's
  // Q.
  SparseMatrix coupling;
  // The given objective is this times the present model's, which may be that of the dual.
  double sign = 1;
  // Of a whole model, on rank 0.
  FormPlan plan;
  std::optional<Dissection> draft;

  // A step that sets one of these two is the last.
  std::optional<Status> limit;
  bool has_overflowed = false;

  // A point of the given model, on a ray that one row or one column shows by itself.
  std::optional<std::pair<PrimalDual, Ray>> plain_ray;
  // The last step makes these.
  StandardForm form;
  std::optional<Ownership> ownership;
};

// The steps, all collective. Each does nothing where it does not apply.
void separate_squares(Stage& stage);
void presolve_long_columns(Stage& stage);
void cut_into_blocks(Stage& stage);
void fold_symmetry(Stage& stage);
void run_presolve(Stage& stage);
void even_out_blocks(Stage& stage);
void merge_border_chains(Stage& stage);
void review_presolved(Stage& stage);
void make_form(Stage& stage);

// Part of that last step, for a whole model. On rank 0, the last call of `make` sees the planned
// model. An earlier one may have run on a spare core.
void plan_whole_form(Stage& stage, const std::function<void()>& make);

}  // namespace ritzlp
