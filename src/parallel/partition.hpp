// Rank 0's dissection of a standard form, and the share of it that each rank gets.
#pragma once

#include <vector>

#include "model/standard_form.hpp"
#include "sparse/dissection.hpp"
#include "sparse/linking.hpp"

namespace ritzlp {

// The vertices of a share, its rows and linking columns, are numbered by level of the tree.
struct Share {
  StandardForm form;  // its linking columns are empty
  std::vector<Index> level_size;
  // Linking column k is the vertex numbered k past the form's rows.
  std::vector<Index> global_row, global_column;
  // For each linking vertex, in the share's order: this rank's entries, and the global column.
  SparseMatrix link_entries;
  std::vector<Index> link_column;
  std::vector<Index> interior_order;  // a minimum-degree order, if one is known already

  template <class Transfer>
  void for_each_part(const Transfer& transfer) {
    transfer(form.a);
    transfer(form.b);
    transfer(form.c);
    transfer(form.upper);
    transfer(form.kind);
    transfer(level_size);
    transfer(global_row);
    transfer(global_column);
    transfer(link_entries);
    transfer(link_column);
    transfer(interior_order);
  }
};

class Partition {
 public:
  Partition(StandardForm form, Linking linking, int ranks);

  const Dissection& dissection() const { return dissection_; }
  Index vertices() const { return form_.a.rows; }
  Index linking_columns() const { return links_.columns(); }

  // Once for each rank.
  Share cut(int rank);

 private:
  void take_out_linking();
  void cut_linking(int rank, Share& share) const;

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
