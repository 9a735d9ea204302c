// The COLUMNS section of an MPS file that the ranks read together.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "parallel_io/mps/mps_rows.hpp"

namespace ritzlp::mps {

// A consecutive range of columns. As long as one column may lie in several places, its cost is an
// entry like the others, and an entry in the row kIntegerMark says that it is integer.
struct RawColumns {
  static constexpr Index kIntegerMark = -1;

  std::span<const Index> rows_of(Index column) const {
    return std::span(entries.index).subspan(entries.start[column], entries.length(column));
  }

  SparseMatrix entries;
  std::vector<std::string> names;
  std::vector<Line> lines;  // where each begins
};

// The position of the first row in a column that repeats an earlier one.
std::optional<std::size_t> first_repeat(std::span<const Index> rows);

// Collective. Joins each column whose name came `earlier` to the column of that number. A row that
// two of them share is a fault.
void join_split_columns(Team& team, RawColumns& columns, std::span<const Index> earlier,
                        const Rows& rows, Findings& findings);

// The entries of all pieces form one list, in which a column may run on from piece to piece. Every
// method is collective.
class ColumnEntries {
 public:
  // This rank expects to parse about `text_bytes`, if that is not 0.
  ColumnEntries(Team& team, Findings& findings, const Rows& rows, bool relax,
                std::size_t text_bytes);

  // Once for each step.
  void add(const Records& records);
  // Once. Spreads the columns so that each rank has about as much data, and notes their faults.
  RawColumns deliver();

 private:
  // What the pieces before this rank's leave to it.
  struct Legacy {
    std::optional<NameKey> last_column;
    std::optional<bool> last_marker;
  };

  Legacy inherit(const Records& records);
  void add_entries(const Records& records, std::span<const Index> rows, std::size_t begin,
                   std::size_t end);
  void push(Index row, double value, Moment moment);
  std::pair<Ranges, Ranges> balance(const Runs& columns, const Runs& entries);
  void note_repeats(const RawColumns& columns, const Runs& entries, Offset first_entry);

  Team& team_;
  Findings& findings_;
  const Rows& rows_;
  bool relax_;
  Legacy legacy_;  // of the steps so far

  NameRuns names_;
  std::vector<Line> lines_;
  std::vector<Offset> starts_;
  std::vector<Index> entry_rows_;
  std::vector<double> values_;
  std::vector<std::uint32_t> moments_;  // of each entry, counted from its step's origin
  std::vector<Moment> origins_;
  StepEnds entry_ends_;
};

}  // namespace ritzlp::mps
