// Turns the records of an LP text's pieces into the parts of its model.
#pragma once

#include <vector>

#include "parallel_io/directory.hpp"
#include "parallel_io/lp/lp_records.hpp"
#include "parallel_io/runs.hpp"
#include "ritzlp/distributed.hpp"

namespace ritzlp::lp {

// Each rank ends with an even share of the columns and of the rows. Every method is collective.
// Call order: add() for each step; finish_columns(); finish_rows().
class Parts {
 public:
  Parts(Team& team, Findings& findings) : team_(team), findings_(findings), directory_(team) {}

  // False, with nothing added, if there would be more rows or columns than an Index can count.
  bool add(const Records& records);
  // Both throw NeedsWholeText: if repeated terms add up to an infinite coefficient, and if two rows
  // have one name. Only the first may be called for a text with a fault.
  void finish_columns(ModelPart& part);
  void finish_rows(ModelPart& part);

 private:
  // A list that the ranks build in turns.
  template <class Item>
  struct List {
    std::vector<Item> items;
    StepEnds ends;
    void end_step() { ends.push_back(std::ssize(items)); }
  };

  std::optional<std::vector<Index>> number_columns(const Records& records);
  template <class Item>
  std::vector<Item> send_to_columns(List<Item> list, const Ranges& columns);
  bool add_up(const std::vector<Term>& terms, ModelPart& part);
  void apply(const std::vector<Setting>& settings, Offset first_column, ModelPart& part);

  Team& team_;
  Findings& findings_;
  Directory directory_;  // of the columns
  Offset columns_ = 0, rows_ = 0;
  NameRuns column_names_, row_names_;
  List<Term> terms_;
  List<QuadraticTerm> quadratic_terms_;
  List<Sides> sides_;
  List<Setting> settings_;
};

}  // namespace ritzlp::lp
