#include "sparse/normal_matrix.hpp"

#include <limits>
#include <numeric>
#include <utility>

#include "model/matrix.hpp"

namespace ritzlp {
namespace {

// The list of a column of this length takes four times the memory of the column.
constexpr Index kLongestListed = 25;

Offset pairs_among(Offset entries) { return entries * (entries - 1) / 2; }

}  // namespace

NormalMatrix::NormalMatrix(const SparseMatrix& a, const SparseMatrix& border)
    : a_(a), runs_(runs_of(a)), dense_(a) {
  std::vector<char> is_wanted(a.columns(), 1);
  {
    const Rows rows = rows_of(is_wanted);
    find_pattern(rows, border);
    const bool fits = matrix_.lower.nonzeros() <= std::numeric_limits<std::uint32_t>::max();
    longest_listed_ = fits ? kLongestListed : 0;
    for (const Index j : dense_.columns()) {
      longest_listed_ = std::min(longest_listed_, a.length(j) - 1);
      is_wanted[j] = 0;
    }
    list_places(rows);
  }
  work_ = dense_.work() + static_cast<double>(border.nonzeros());
  for (Index j = 0; j < a.columns(); ++j) {
    work_ += (is_wanted[j] != 0 ? static_cast<double>(pairs_among(a.length(j))) : 0) + a.length(j);
    if (a.length(j) <= longest_listed_) is_wanted[j] = 0;
  }
  long_rows_ = rows_of(is_wanted);
  work_ += 3 * static_cast<double>(long_rows_.entry.size());
}

NormalMatrix::Rows NormalMatrix::rows_of(const std::vector<char>& is_wanted) const {
  const auto for_each_entry = [&](const auto& visit) {
    for (Index j = 0; j < a_.columns(); ++j) {
      for (Index k = 0; is_wanted[j] != 0 && k + 1 < a_.length(j); ++k) {
        visit(a_.index[a_.start[j] + k], RowEntry{j, k});
      }
    }
  };
  Rows rows{std::vector<Offset>(a_.rows + std::size_t{1}, 0), {}};
  for_each_entry([&](Index i, RowEntry /*entry*/) { ++rows.start[i + 1]; });
  std::partial_sum(rows.start.begin(), rows.start.end(), rows.start.begin());
  rows.entry.resize(rows.start.back());
  std::vector<Offset> next(rows.start);
  for_each_entry([&](Index i, RowEntry entry) { rows.entry[next[i]++] = entry; });
  return rows;
}

void NormalMatrix::find_pattern(const Rows& rows, const SparseMatrix& border) {
  SparseMatrix& lower = matrix_.lower;
  lower.rows = a_.rows;
  std::vector<Index> seen(a_.rows, -1);
  for (Index i = 0; i < a_.rows; ++i) {
    for (const auto [j, place] : rows[i]) {
      if (std::ssize(lower.index) - lower.start.back() == a_.rows - 1 - i) break;  // it is full
      for (Offset q = a_.start[j] + place + 1; q < a_.start[j + 1]; ++q) {
        if (seen[a_.index[q]] != i) lower.index.push_back(a_.index[q]);
        seen[a_.index[q]] = i;
      }
    }
    if (i < border.columns() && border.length(i) > 0) {
      constant_.resize(lower.index.size(), 0.0);
      for (Offset p = border.start[i]; p < border.start[i + 1]; ++p) {
        lower.index.push_back(border.index[p]);
        constant_.push_back(border.value[p]);
      }
    }
    lower.end_column();
  }
  lower.index.shrink_to_fit();
  lower.value.resize(lower.index.size());
  constant_.shrink_to_fit();
}

// A column's list has the products of its first entry with the later ones, then of its second.
void NormalMatrix::list_places(const Rows& rows) {
  const SparseMatrix& lower = matrix_.lower;
  std::vector<Offset> end(a_.columns());
  Offset total = 0;
  for (Index j = 0; j < a_.columns(); ++j) {
    end[j] = total += a_.length(j) <= longest_listed_ ? pairs_among(a_.length(j)) : 0;
  }
  places_.resize(total);
  std::vector<std::uint32_t> place_of(a_.rows);
  for (Index i = 0; i < a_.rows && total > 0; ++i) {
    for (Offset p = lower.start[i]; p < lower.start[i + 1]; ++p) {
      place_of[lower.index[p]] = static_cast<std::uint32_t>(p);
    }
    for (const auto [j, place] : rows[i]) {
      if (a_.length(j) > longest_listed_) continue;
      Offset next = end[j] - pairs_among(a_.length(j) - place);
      for (Offset q = a_.start[j] + place + 1; q < a_.start[j + 1]; ++q) {
        places_[next++] = place_of[a_.index[q]];
      }
    }
  }
}

void NormalMatrix::add_long_columns(std::span<const double> theta) {
  SparseMatrix& lower = matrix_.lower;
  std::vector<double> column(a_.rows, 0.0);
  for (Index i = 0; i < a_.rows; ++i) {
    if (long_rows_[i].empty()) continue;
    for (const auto [j, place] : long_rows_[i]) {
      const Offset own = a_.start[j] + place;
      const double scale = theta[j] * a_.value[own];
      for (Offset q = own + 1; q < a_.start[j + 1]; ++q) column[a_.index[q]] += scale * a_.value[q];
    }
    for (Offset p = lower.start[i]; p < lower.start[i + 1]; ++p) {
      lower.value[p] += std::exchange(column[lower.index[p]], 0);
    }
  }
}

double NormalMatrix::assemble(std::span<const double> theta) {
  std::vector<double>& values = matrix_.lower.value;
  std::fill(std::ranges::copy(constant_, values.begin()).out, values.end(), 0.0);
  matrix_.diagonal.assign(a_.rows, 0.0);
  const auto add_column = [theta, longest = longest_listed_, diagonal = matrix_.diagonal.data(),
                           lower = values.data(),
                           place = places_.data()](Index j, auto column) mutable {
    const Index length = column.length, listed = length <= longest ? length : 0;
    for (Index p = 0; p < length; ++p) {
      const double scale = theta[j] * column.value[p];
      diagonal[column.index[p]] += scale * column.value[p];
      for (Index q = p + 1; q < listed; ++q) lower[*place++] += scale * column.value[q];
    }
  };
  for_each_column(a_, runs_, add_column);
  if (!long_rows_.entry.empty()) add_long_columns(theta);
  if (!dense_.columns().empty()) dense_.add_products(theta, matrix_.lower);
  return work_;
}

}  // namespace ritzlp
