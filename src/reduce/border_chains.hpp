// The one reduction that crosses the border: a stock that is carried from block to block.
//
// Such a column has two entries, one of them on the border, and its two rows imply its bounds. No
// block can see that alone. Substituting it adds one of the rows, an equation, to the other. Each
// cut through the model has a row for each stock, and afterwards one row serves all cuts.
#pragma once

#include <vector>

#include "model/point.hpp"
#include "partition/model_block.hpp"
#include "sparse/numbering.hpp"

namespace ritzlp {

// The peers of the changed model. Every call is collective.
class BorderChains final : public TeamPeers {
 public:
  // Changes `model`, which is a minimization and is shared as `block` is. Its rows and columns keep
  // their places: those that go are left empty, without sides or fixed at zero.
  BorderChains(const ModelBlock& block, Model& model);

  // From a point of the changed model to one of the model before, and back.
  void restore(PrimalDual& point) const;
  void forward(PrimalDual& point) const;

 private:
  // A column that is substituted. Its rows are named by their keys.
  struct Link {
    Index pivot_row, other_row;
    double pivot, other, cost, side;
  };
  // The equation of a link ends up in `root`, and its dual is factor * the root's + shift.
  struct Fate {
    Index root;
    double factor = 1, shift = 0;
  };

  std::vector<Link> find_links(const Model& model);
  Ranges give_keys(Index rows, std::vector<Link>& links);
  void resolve_links();
  Index link_of(Index row) const;
  Fate fate_of(Index row) const;
  void merge_entries(Model& model);
  void merge_sides(Model& model, std::span<const Index> kept, const Numbering& roots,
                   const Ranges& homes);

  const ModelBlock& block_;
  // The same on all ranks.
  std::vector<Link> links_;
  Numbering pivot_rows_;
  std::vector<Index> link_of_;  // by number of the pivot row; -1 for none
  std::vector<Fate> fates_;     // by link
  std::vector<Index> order_;    // of the links that are used, each after that of its other row
  // Of this rank.
  Offset first_link_ = 0;
  std::vector<Index> columns_of_links_;
  // By row; -1 for one that is neither on the border nor in a link.
  std::vector<Index> key_;      // a number that is the same on all its holders
  std::vector<Index> target_;   // the row that stands for its root here
  SparseMatrix pivot_entries_;  // of the columns that stay, with links for rows
};

}  // namespace ritzlp
