// A model after partitioning: each rank holds one block, which it can presolve by itself.
//
// The border is the rows and the split columns that have entries in several blocks. A block numbers
// its part of the border first. The first rank that holds a row or column of the border owns it.
// Every call but the accessors is collective.
#pragma once

#include <utility>
#include <vector>

#include "partition/assignment.hpp"
#include "spread/spread_model.hpp"

namespace ritzlp {

class ModelBlock final : public TeamPeers {
 public:
  // `own` is this rank's part of `spread`, or of a model with the same rows.
  ModelBlock(const SpreadModel& spread, const Model& own, const Assignment& assignment);

  // Can be called once. Only the owner of a shared column has its cost and its curvature.
  Model take_model() { return std::move(model_); }
  Index shared_rows() const { return static_cast<Index>(borrowed_row_.size()); }

  // Each shared column's owner gets the sum of its costs in `model`, and the others none.
  void give_costs_to_owners(Model& model) const;

  // Vectors by column and by row, from the blocks to the parts that they were made of, and back.
  std::vector<double> columns_to_part(std::span<const double> x) const;
  std::vector<double> rows_to_part(std::span<const double> y) const;
  std::vector<double> columns_from_part(std::span<const double> x) const;
  std::vector<double> rows_from_part(const std::vector<double>& y) const;

 private:
  struct Shipment;
  void receive_columns(Shipment shipment, const Ranges& splits);
  void number_rows(const Model& own);

  const SpreadModel& spread_;
  Model model_;
  Index part_columns_;
  // A segment is the entries of one column that go to one rank.
  std::vector<Index> source_;  // the part's column of each segment that was sent
  std::vector<Index> order_;   // the segment received for each column of the block
  std::optional<Route> segments_;
  std::optional<Lookup> row_sources_;
};

}  // namespace ritzlp
