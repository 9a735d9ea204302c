// The inverses of the reductions, undone last to first.
//
// Undoing a step turns a primal-dual pair of the model after a reduction into one of the model
// before it. A feasible pair stays feasible and keeps its duality gap. Steps read the signs of
// multipliers and never ask whether a value is at its bound, so the pair may be interior.
#pragma once

#include <cstddef>
#include <cstring>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "presolve/dynamic_matrix.hpp"

namespace ritzlp::reduction {

// In the original numbering, and minimizing. Whatever is not yet restored is zero.
struct Point {
  std::vector<double> x, y;
  std::vector<double> z;  // reduced costs, right only for columns that a step has asked to price
  double activity = 0;    // of the row whose slacks are being restored
};

// A row or a column as it was when saved.
struct Saved {
  Offset begin = 0, end = 0;
};

class Stack {
 public:
  // Reserves what the reductions of such a matrix usually take.
  explicit Stack(const SparseMatrix& a);

  // A step is plain data with a member `void undo(const Stack&, Point&) const`. One that gives a
  // remaining value or dual another meaning also has `redo`, which takes a point forward.
  template <class Step>
  void push(const Step& step) {
    static_assert(std::is_trivially_copyable_v<Step>);
    const Undo undo_step = [](const std::byte* end, const Stack& stack, Point& point) {
      Step copy;
      std::memcpy(&copy, end - sizeof(Step), sizeof(Step));
      copy.undo(stack, point);
      return end - sizeof(Step);
    };
    std::byte* place = extend(sizeof(Step) + sizeof(Undo));
    std::memcpy(place, &step, sizeof(Step));
    std::memcpy(place + sizeof(Step), &undo_step, sizeof(Undo));
    if constexpr (requires { &Step::redo; }) {
      const Redo redo_step = [](const std::byte* start, const Stack& stack, Point& point) {
        Step copy;
        std::memcpy(&copy, start, sizeof(Step));
        copy.redo(stack, point);
      };
      redos_.emplace_back(place - steps_.data(), redo_step);
    }
  }

  // Copies a line, without its entry at index `except`.
  Saved save(std::span<const Link> line, Index except = -1);

  Index index(Offset position) const { return index_[position]; }
  double value(Offset position) const { return value_[position]; }

  double dot(Saved line, const std::vector<double>& vector) const {
    double sum = 0;
    for (Offset p = line.begin; p < line.end; ++p) sum += value_[p] * vector[index_[p]];
    return sum;
  }

  void undo_all(Point& point) const;
  void redo_all(Point& point) const;

 private:
  // Undoes the step that ends at `end`, and returns its start.
  using Undo = const std::byte* (*)(const std::byte* end, const Stack&, Point&);
  using Redo = void (*)(const std::byte* start, const Stack&, Point&);

  std::byte* extend(std::size_t bytes) {
    // Growing a little at a time leaves the reserve untouched, where it costs no memory.
    constexpr std::size_t kGrowth = 1 << 12;
    used_ += bytes;
    if (used_ > steps_.size()) steps_.resize(used_ + kGrowth);
    return steps_.data() + used_ - bytes;
  }

  LargeArray<std::byte> steps_;  // each followed by its Undo
  std::size_t used_ = 0;
  std::vector<std::pair<std::ptrdiff_t, Redo>> redos_;  // by the step's place in steps_
  LargeArray<Index> index_;
  LargeArray<double> value_;
};

}  // namespace ritzlp::reduction
