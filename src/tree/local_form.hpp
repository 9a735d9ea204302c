// What one rank is handed of a standard form, and how it orders that for the iteration.
#pragma once

#include <vector>

#include "tree/distributed_lp.hpp"

namespace ritzlp {

// The vertices of a share, its rows and linking columns, are numbered by level of the tree.
struct LocalForm {
  StandardForm form;  // its linking columns are empty
  std::vector<Index> level_size;
  // Linking column k is the vertex numbered k past the form's rows.
  std::vector<Index> global_row, global_column;
  // For each linking vertex, in the share's order: this rank's entries, and the place among the
  // share's columns if this rank owns it. An entry at another linking vertex is one of Q.
  SparseMatrix link_entries;
  std::vector<Index> link_column;
  std::vector<Index> interior_order;  // a minimum-degree order, if one is known already

  template <class Transfer>
  void for_each_part(const Transfer& transfer) {
    transfer(form.a);
    transfer(form.b);
    transfer(form.c);
    transfer(form.q);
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

// What all ranks know of the form.
struct FormOutline {
  Ranges rows, columns;  // as it lay before it was distributed
  Index linking_columns = 0;
  ObjectiveMap objective;
};

// Collective. Orders the share's interior and its columns, and describes the partition in the log.
DistributedLp settle(Team& team, LocalForm share, const FormOutline& outline);

}  // namespace ritzlp
