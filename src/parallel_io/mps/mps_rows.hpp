// The rows of an MPS file that the ranks read together, and their sides.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "parallel_io/directory.hpp"
#include "parallel_io/mps/mps_records.hpp"
#include "parallel_io/runs.hpp"
#include "ritzlp/distributed.hpp"

namespace ritzlp::mps {

// A row of the model is known by its index. The N rows have the numbers after those.
//
// All but the accessors are collective. Call order: declare() for each step; close(); add_sides()
// for each step; apply_sides(); finish().
class Rows {
 public:
  Rows(Team& team, Findings& findings) : team_(team), findings_(findings), directory_(team) {}

  void declare(const Records& records);
  // Spreads the rows evenly and numbers them. `header` ends their sections. Throws Refusal.
  void close(const Word& objective, Line header);

  // Of the model.
  Index count() const { return static_cast<Index>(constraints_.total()); }
  // Directory::kMissing if there is no N row.
  Index objective() const { return objective_; }
  const Directory& directory() const { return directory_; }
  // All ranks ask for the same row.
  std::string name_of(Index row) const;

  void add_sides(const Records& records);
  void apply_sides();
  // Moves this rank's rows and the objective's constant to `part`. Throws Refusal.
  void finish(ModelPart& part);

 private:
  struct Side {
    Moment moment;
    double value;
    Index row;
    bool is_range;
  };

  std::vector<Index> number_rows();
  void choose_objective(const Word& named);
  int owner_of(Index row) const;
  Index position_of(Index row) const;

  Team& team_;
  Findings& findings_;
  Directory directory_;
  NameRuns declared_;
  Ranges constraints_ = Ranges::even(0, 1), free_rows_ = Ranges::even(0, 1);
  Index objective_ = Directory::kMissing;
  std::vector<Side> sides_;

  // By position among this rank's rows, in the file's order and with the N rows.
  std::vector<std::string> names_;
  std::vector<char> types_;
  std::vector<Line> lines_;  // where each was last named
  std::vector<double> rhs_, range_;
  // The positions of this rank's constraints, and then those of its N rows.
  std::vector<Index> positions_;
};

}  // namespace ritzlp::mps
