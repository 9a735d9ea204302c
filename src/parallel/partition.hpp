// Rank 0's dissection of a standard form, and the share of it that each rank gets.
#pragma once

#include <vector>

#include "parallel/share.hpp"
#include "sparse/dissection.hpp"
#include "sparse/linking.hpp"

namespace ritzlp {

class Partition {
 public:
  Partition(StandardForm form, Linking linking, int ranks);

  // Once for each rank.
  Share cut(int rank);

 private:
  Index vertices() const { return form_.a.rows; }
  Index linking_columns() const { return links_.columns(); }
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
