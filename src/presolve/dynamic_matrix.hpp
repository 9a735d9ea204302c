// A sparse matrix that is read by row and by column while entries come and go.
//
// Every entry is held twice, and each copy knows the other's place, so erasing costs O(1) and a
// line never has gaps. A span of a line lasts until that line changes.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "model/prefetch.hpp"
#include "presolve/large_array.hpp"
#include "ritzlp/model.hpp"

namespace ritzlp::reduction {

struct Link {
  Index index;  // the crossing line
  Index twin;   // the entry's position in that line
  double value;
};

class DynamicMatrix {
 public:
  DynamicMatrix() = default;
  // Explicit zeros are left out.
  explicit DynamicMatrix(const SparseMatrix& a);

  Index rows() const { return static_cast<Index>(rows_.size()); }
  Index columns() const { return static_cast<Index>(columns_.size()); }
  std::span<const Link> row(Index i) const { return rows_[i].links(); }
  std::span<const Link> column(Index j) const { return columns_[j].links(); }
  Offset nonzeros() const { return nonzeros_; }
  Index row_length(Index i) const { return rows_[i].length; }
  Index column_length(Index j) const { return columns_[j].length; }

  void prefetch_row(Index i) const { prefetch(&rows_[i]); }
  void prefetch_column(Index j) const { prefetch(&columns_[j]); }

  // The position of entry (i, j) in row i, or -1. Searches the shorter of the two lines.
  Index find(Index i, Index j) {
    const bool by_row = rows_[i].length <= columns_[j].length;
    const Line& line = by_row ? rows_[i] : columns_[j];
    const Index wanted = by_row ? j : i;
    Index p = 0;
    while (p < line.length && line.data[p].index != wanted) ++p;
    searched_ += p;
    if (p == line.length) return -1;
    return by_row ? p : line.data[p].twin;
  }
  // The entries that all searches so far have passed over.
  Offset searched() const { return searched_; }

  // The entry must be absent.
  void insert(Index i, Index j, double value);
  void assign(Index i, Index position, double value);
  void erase(Index i, Index position);
  void clear_row(Index i);
  void clear_column(Index j);

 private:
  struct Line {
    Link* data = nullptr;
    Index length = 0, capacity = 0;
    std::span<const Link> links() const { return {data, static_cast<std::size_t>(length)}; }
  };

  struct FreeBlock {
    std::size_t bytes;
    void operator()(Link* block) const { free_large(block, bytes); }
  };

  static void close_gap(Line& line, Index position, LargeArray<Line>& crossing);
  Link* allocate(Offset count);
  void make_room(Line& line);

  LargeArray<Line> rows_, columns_;
  // A full line moves to fresh space. What it leaves is not reused, and sums to less than it takes.
  std::vector<std::unique_ptr<Link, FreeBlock>> blocks_;
  std::span<Link> unused_;
  std::size_t block_links_ = 0;
  Offset nonzeros_ = 0, searched_ = 0;
};

}  // namespace ritzlp::reduction
