// Which rank has which columns and rows of a model, and moves from one such layout to another.
// Every function here is collective. A part is a Model in the sense of ModelPart.
#pragma once

#include <optional>

#include "comm/route.hpp"
#include "ritzlp/solution.hpp"

namespace ritzlp {

struct PartLayout {
  Ranges rows, columns;

  static PartLayout of(Team& team, const Model& part);
  // Everything on rank 0.
  PartLayout on_root(Team& team) const;
  // Everything on the first `ranks` ranks, about evenly by rows and by nonzeros. A layout that is
  // nearly so already is kept, which saves a copy of the model.
  PartLayout evened(Team& team, const Model& part, int ranks) const;

  // Not collective.
  bool is_on_root() const {
    return rows.size(0) == rows.total() && columns.size(0) == columns.total();
  }
  bool operator==(const PartLayout&) const = default;
};

// Throws InputError on all ranks unless the parts make a model that validate() accepts. The
// symmetry of Q is left to the SpreadModel, which has all of it on one rank.
void validate_parts(Team& team, const Model& part);

// Whether Q has entries off its diagonal. The model can then be checked only as a whole.
bool has_cross_terms(Team& team, const Model& part, const PartLayout& layout);

// This rank's part under the new layout, with rank 0's name, sense and offset.
Model rearrange(Team& team, const Model& part, const PartLayout& from, const PartLayout& to);

// The same, without a copy where the layouts are equal. `part` must outlive it.
class RearrangedPart {
 public:
  RearrangedPart(Team& team, const Model& part, const PartLayout& from, const PartLayout& to)
      : part_(part) {
    if (from != to) copy_ = rearrange(team, part, from, to);
  }
  const Model& get() const { return copy_ ? *copy_ : part_; }

 private:
  const Model& part_;
  std::optional<Model> copy_;
};

// Moves the vectors of a solution. One that is empty on all ranks stays so.
void rearrange(Team& team, Solution& solution, const PartLayout& from, const PartLayout& to);

}  // namespace ritzlp
