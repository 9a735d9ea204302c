#include "precond/splitting/tableau.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/matrix.hpp"
#include "precond/parameters.hpp"
#include "sparse/lapack.hpp"

namespace ritzlp {
namespace {

// Dense values with a list of the places in use.
class Accumulator {
 public:
  explicit Accumulator(Index size) : value_(size, 0.0), used_(size, 0), places_(size + 1) {}
  void add(Index i, double value) {
    places_[count_] = i;
    count_ += 1 - used_[i];
    used_[i] = 1;
    value_[i] += value;
  }
  // Moves the entries that matter to `entries`.
  void drain(std::vector<Entry>& entries) {
    entries.clear();
    for (Index k = 0; k < count_; ++k) {
      const double value = std::exchange(value_[places_[k]], 0);
      used_[places_[k]] = 0;
      if (std::abs(value) > kTableauNoise) entries.push_back({places_[k], value});
    }
    count_ = 0;
  }

 private:
  std::vector<double> value_;
  std::vector<Index> used_, places_;
  Index count_ = 0;
};

// The columns of a sparse matrix that grows by columns, reachable by row too.
class CrossLinked {
 public:
  explicit CrossLinked(Index rows) : head_(rows, -1) {}
  void append(std::span<const Entry> entries) {
    for (const Entry& entry : entries) {
      links_.push_back({std::exchange(head_[entry.row], std::ssize(links_)), matrix.columns()});
      matrix.push(entry.row, entry.value);
    }
    matrix.end_column();
  }
  // Calls visit(column, value).
  template <class Visit>
  void for_row(Index i, const Visit& visit) const {
    for (Offset p = head_[i]; p >= 0; p = links_[p].next) visit(links_[p].column, matrix.value[p]);
  }

  SparseMatrix matrix;

 private:
  struct Link {
    Offset next;
    Index column;
  };
  std::vector<Offset> head_;
  std::vector<Link> links_;
};

class SparseTableau final : public Tableau {
 public:
  explicit SparseTableau(const SparseMatrix& columns)
      : columns_(columns),
        rows_(transpose(columns)),
        entering_(columns.rows),
        pivot_rows_(columns.columns()),
        done_(columns.columns(), 0),
        column_sum_(columns.rows),
        row_sum_(columns.columns()) {
    work_ = 15.0 * static_cast<double>(columns.nonzeros());
  }

  void take_column(Index t, std::vector<Entry>& column) override {
    done_[t] = 1;
    add(columns_, t, 1, column_sum_);
    pivot_rows_.for_row(t, [&](Index e, double v) { add(entering_.matrix, e, -v, column_sum_); });
    column_sum_.drain(column);
    work_ += 100 + 15.0 * static_cast<double>(column.size());
  }

  void pivot_row(Index i, double pivot, std::vector<Entry>& row) override {
    add(rows_, i, 1 / pivot, row_sum_);
    entering_.for_row(i,
                      [&](Index e, double v) { add(pivot_rows_.matrix, e, -v / pivot, row_sum_); });
    row_sum_.drain(row);
    std::erase_if(row, [&](const Entry& entry) { return done_[entry.row] != 0; });
  }

  void record(std::span<const Entry> entering, std::span<const Entry> row) override {
    entering_.append(entering);
    pivot_rows_.append(row);
  }

 private:
  void add(const SparseMatrix& matrix, Index j, double scale, Accumulator& sum) {
    for (Offset p = matrix.start[j]; p < matrix.start[j + 1]; ++p) {
      sum.add(matrix.index[p], scale * matrix.value[p]);
    }
    work_ += 30 + 3.0 * matrix.length(j);
  }

  const SparseMatrix& columns_;
  SparseMatrix rows_;
  CrossLinked entering_, pivot_rows_;
  std::vector<char> done_;
  Accumulator column_sum_, row_sum_;
};

class DenseTableau final : public Tableau {
 public:
  explicit DenseTableau(const SparseMatrix& columns)
      : height_(columns.rows),
        width_(columns.columns()),
        original_(static_cast<std::size_t>(height_) * width_, 0.0),
        done_(width_, 0) {
    for (Index t = 0; t < width_; ++t) {
      add_column_to(columns, t, 1, original_.data() + Offset{t} * height_);
    }
    work_ = 2.0 * height_ * width_;
  }

  void take_column(Index t, std::vector<Entry>& column) override {
    done_[t] = 1;
    line_.assign(original_.begin() + Offset{t} * height_,
                 original_.begin() + Offset{t + 1} * height_);
    subtract(entering_, pivot_rows_, t, width_);
    list(1, column);
  }

  void pivot_row(Index i, double pivot, std::vector<Entry>& row) override {
    line_.resize(width_);
    for (Index t = 0; t < width_; ++t) line_[t] = original_[Offset{t} * height_ + i];
    subtract(pivot_rows_, entering_, i, height_);
    list(1 / pivot, row);
    std::erase_if(row, [&](const Entry& entry) { return done_[entry.row] != 0; });
  }

  void record(std::span<const Entry> entering, std::span<const Entry> row) override {
    append(entering_, height_, entering);
    append(pivot_rows_, width_, row);
    ++exchanges_;
  }

 private:
  static void append(std::vector<double>& matrix, Index height, std::span<const Entry> entries) {
    const std::size_t start = matrix.size();
    matrix.resize(start + height, 0.0);
    for (const Entry& entry : entries) matrix[start + entry.row] = entry.value;
  }

  // line_ -= matrix times row k of `other`.
  void subtract(const std::vector<double>& matrix, const std::vector<double>& other, Index k,
                Index other_height) {
    weights_.resize(exchanges_);
    for (Index e = 0; e < exchanges_; ++e) weights_[e] = other[Offset{e} * other_height + k];
    lapack::subtract_combination(static_cast<int>(line_.size()), exchanges_, matrix.data(),
                                 weights_.data(), line_.data());
    work_ += static_cast<double>(line_.size()) * (12 + 0.3 * exchanges_);
  }

  void list(double scale, std::vector<Entry>& entries) const {
    entries.resize(line_.size());
    std::size_t count = 0;
    for (std::size_t k = 0; k < line_.size(); ++k) {
      entries[count] = {static_cast<Index>(k), scale * line_[k]};
      count += std::abs(entries[count].value) > kTableauNoise ? 1 : 0;
    }
    entries.resize(count);
  }

  Index height_, width_, exchanges_ = 0;
  std::vector<double> original_, entering_, pivot_rows_, line_, weights_;
  std::vector<char> done_;
};

}  // namespace

std::unique_ptr<Tableau> make_tableau(const SparseMatrix& columns) {
  if (static_cast<double>(columns.nonzeros()) >
      tuning::kDenseTableau * columns.rows * columns.columns()) {
    return std::make_unique<DenseTableau>(columns);
  }
  return std::make_unique<SparseTableau>(columns);
}

}  // namespace ritzlp
