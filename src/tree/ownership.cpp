#include "tree/ownership.hpp"

#include <utility>

namespace ritzlp {
namespace {

// The places ascend.
std::vector<double> without(std::span<const Index> places, std::vector<double> values) {
  if (places.empty()) return values;
  std::size_t kept = 0, skipped = 0;
  for (Index k = 0; k < std::ssize(values); ++k) {
    if (skipped < places.size() && places[skipped] == k) {
      ++skipped;
    } else {
      values[kept++] = values[k];
    }
  }
  values.resize(kept);
  return values;
}

std::vector<double> with_zeros_at(std::span<const Index> places, std::vector<double> values) {
  if (places.empty()) return values;
  std::vector<double> all(values.size() + places.size(), 0.0);
  std::size_t taken = 0, skipped = 0;
  for (Index k = 0; k < std::ssize(all); ++k) {
    if (skipped < places.size() && places[skipped] == k) {
      ++skipped;
    } else {
      all[k] = values[taken++];
    }
  }
  return all;
}

}  // namespace

Ownership::Ownership(const StandardForm& form, const Peers& peers, std::span<const Index> shared)
    : peers_(&peers),
      rows_(form.a.rows),
      columns_(form.a.columns()),
      shared_(shared.begin(), shared.end()) {
  for (Index i = 0; i < rows_; ++i) {
    if (!peers.owns_row(i)) borrowed_rows_.push_back(i);
  }
  for (Index k = 0; k < std::ssize(shared); ++k) {
    if (!peers.owns_column(k)) borrowed_columns_.push_back(shared[k]);
  }
}

std::vector<double> Ownership::own_rows(std::vector<double> y) const {
  return without(borrowed_rows_, std::move(y));
}

std::vector<double> Ownership::own_columns(std::vector<double> x) const {
  return without(borrowed_columns_, std::move(x));
}

std::vector<double> Ownership::all_rows(std::vector<double> own) const {
  std::vector<double> y = with_zeros_at(borrowed_rows_, std::move(own));
  peers_->combine_rows(y, Combine::kSum);
  return y;
}

std::vector<double> Ownership::all_columns(std::vector<double> own) const {
  std::vector<double> x = with_zeros_at(borrowed_columns_, std::move(own)), shared;
  for (const Index j : shared_) shared.push_back(x[j]);
  peers_->combine_columns(shared, Combine::kSum);
  for (std::size_t k = 0; k < shared_.size(); ++k) x[shared_[k]] = shared[k];
  return x;
}

}  // namespace ritzlp
