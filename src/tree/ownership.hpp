// A standard form that lies in blocks, one a rank, and its distribution from there.
//
// The whole form has the rows and columns that rank 0 owns, then those that rank 1 owns, and so on.
// A form that rank 0 holds alone is the simple case.
#pragma once

#include <span>
#include <vector>

#include "tree/distributed_lp.hpp"

namespace ritzlp {

// Which rows and columns of one rank's block are its own.
class Ownership {
 public:
  // `shared` has the place in `form` of each shared column, and ascends. Refers to `peers`.
  Ownership(const StandardForm& form, const Peers& peers, std::span<const Index> shared);

  const Peers& peers() const { return *peers_; }
  std::span<const Index> shared_columns() const { return shared_; }
  Index own_rows() const { return rows_ - static_cast<Index>(borrowed_rows_.size()); }
  Index own_columns() const { return columns_ - static_cast<Index>(borrowed_columns_.size()); }

  // A vector over the block, without the entries that are borrowed.
  std::vector<double> own_rows(std::vector<double> y) const;
  std::vector<double> own_columns(std::vector<double> x) const;
  // Collective. The inverses.
  std::vector<double> all_rows(std::vector<double> own) const;
  std::vector<double> all_columns(std::vector<double> own) const;

 private:
  const Peers* peers_;
  Index rows_, columns_;
  std::vector<Index> shared_, borrowed_rows_, borrowed_columns_;
};

// Collective. Each block becomes its rank's interior, and what several blocks hold goes to the
// lowest separator above them all. The shared columns become linking columns, and so do those that
// choose_linking() finds in a block.
DistributedLp distribute_blocks(Team& team, StandardForm form, const Ownership& block);

}  // namespace ritzlp
