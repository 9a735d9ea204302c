// Sparse vectors, and the lines of a sparse matrix that gains entries and lines.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "ritzlp/model.hpp"

namespace ritzlp::crossover {

struct Term {
  Index index;
  double value;
};

// The nonzeros of a vector, in any order, each index at most once.
using Terms = std::vector<Term>;

// All lines share one pool. A line that outgrows its place moves to the end, with twice the room.
class GrowingLists {
 public:
  // The lines are the columns of `matrix`.
  void assign(const SparseMatrix& matrix) {
    lines_.resize(matrix.columns());
    for (Index k = 0; k < matrix.columns(); ++k) {
      lines_[k] = {matrix.start[k], matrix.length(k), matrix.length(k)};
    }
    index_ = matrix.index;
    value_ = matrix.value;
  }

  // Returns the number of a new, empty line that has room for so many entries.
  Index add_line(Index room) {
    lines_.push_back({extend(room), 0, room});
    return static_cast<Index>(lines_.size()) - 1;
  }

  void append(Index k, Index index, double value) {
    Line& line = lines_[k];
    if (line.size == line.room) {
      line.room = 2 * line.size + 2;
      const Offset from = std::exchange(line.begin, extend(line.room));
      std::copy_n(index_.begin() + from, line.size, index_.begin() + line.begin);
      std::copy_n(value_.begin() + from, line.size, value_.begin() + line.begin);
    }
    index_[line.begin + line.size] = index;
    value_[line.begin + line.size++] = value;
  }

  void clear(Index k) { lines_[k].size = 0; }

  Index size(Index k) const { return lines_[k].size; }
  const Index* index(Index k) const { return index_.data() + lines_[k].begin; }
  const double* value(Index k) const { return value_.data() + lines_[k].begin; }

 private:
  struct Line {
    Offset begin;
    Index size, room;
  };

  Offset extend(Index room) {
    const Offset begin = std::ssize(index_);
    index_.resize(begin + room);
    value_.resize(begin + room);
    return begin;
  }

  std::vector<Line> lines_;
  std::vector<Index> index_;
  std::vector<double> value_;
};

}  // namespace ritzlp::crossover
