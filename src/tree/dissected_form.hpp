// Rank 0's dissection of a standard form, and the share of it that each rank gets.
#pragma once

#include <vector>

#include "ordering/dissection.hpp"
#include "ordering/linking.hpp"
#include "tree/local_form.hpp"

namespace ritzlp {

class DissectedForm {
 public:
  DissectedForm(StandardForm form, Linking linking, int ranks);

  // Once for each rank.
  LocalForm cut(int rank);

 private:
  Index vertices() const { return form_.a.rows; }
  Index linking_columns() const { return links_.columns(); }
  void take_out_linking();
  void cut_linking(int rank, LocalForm& share) const;

  StandardForm form_;  // over all vertices, with its linking columns empty
  Index rows_;
  Linking linking_;
  SparseMatrix links_;
  Dissection dissection_;
  std::vector<std::vector<Index>> columns_;  // by rank
  std::vector<Index> local_row_;
  std::vector<int> node_of_;  // by vertex
};

}  // namespace ritzlp
