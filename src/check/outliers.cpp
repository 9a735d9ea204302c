#include "check/outliers.hpp"

#include <fmt/core.h>

#include <string>

#include "model/infinities.hpp"

namespace ritzlp {

Outliers::Outliers(const LocalModel& local, const DataScale& scale)
    : model_(&local.model),
      peers_(&local.peers),
      scale_(&scale),
      limits_(scale.limits()),
      costs_(scale.costs()) {
  drops_noise_ =
      peers_->any(find_first(model_->columns(), [&](Index j) { return has_noise(j); }).has_value());
}

bool Outliers::has_far_side(Index i) const {
  return is_far_side(i, model_->row_lower[i]) || is_far_side(i, model_->row_upper[i]);
}

bool Outliers::has_far_bound(Index j) const {
  return limits_.is_outsized(std::abs(model_->column_lower[j])) ||
         limits_.is_outsized(std::abs(model_->column_upper[j]));
}

bool Outliers::is_held(Index j) const {
  if (!any(Kind::kCosts) || is_fixed(*model_, j)) return false;
  const double bound = std::abs(cheaper_bound(*model_, j));
  return costs_.is_outsized(scale_->cost_size(*model_, j)) && std::isfinite(bound) &&
         !limits_.is_outsized(bound);
}

bool Outliers::has_noise(Index j) const {
  const SparseMatrix& a = model_->matrix;
  for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
    if (a.value[p] != 0 && scale_->is_noise(a.value[p])) return true;
  }
  return false;
}

bool Outliers::any(Kind kind) const {
  if (kind == Kind::kNoise) return drops_noise_;
  return std::isfinite((kind == Kind::kLimits ? limits_ : costs_).least());
}

std::optional<Model> Outliers::make_model() const {
  if (!any()) return std::nullopt;
  Model left = without_names(*model_);
  for (Index i = 0; i < left.rows(); ++i) {
    if (is_far_side(i, left.row_lower[i])) left.row_lower[i] = -kInfinity;
    if (is_far_side(i, left.row_upper[i])) left.row_upper[i] = kInfinity;
  }
  for (Index j = 0; j < left.columns(); ++j) {
    if (limits_.is_outsized(-left.column_lower[j])) left.column_lower[j] = -kInfinity;
    if (limits_.is_outsized(left.column_upper[j])) left.column_upper[j] = kInfinity;
    if (is_held(j)) left.column_lower[j] = left.column_upper[j] = cheaper_bound(*model_, j);
  }
  if (!drops_noise_) return left;
  SparseMatrix& a = left.matrix;
  Offset kept = 0;
  for (Index j = 0; j < a.columns(); ++j) {
    for (Offset p = model_->matrix.start[j]; p < model_->matrix.start[j + 1]; ++p) {
      if (scale_->is_noise(a.value[p])) continue;
      a.index[kept] = a.index[p];
      a.value[kept++] = a.value[p];
    }
    a.start[j + 1] = kept;
  }
  a.index.resize(kept);
  a.value.resize(kept);
  return left;
}

void Outliers::bring_back(Kind kind) {
  if (kind == Kind::kLimits) limits_.raise(*peers_);
  if (kind == Kind::kCosts) costs_.raise(*peers_);
  if (kind == Kind::kNoise) drops_noise_ = false;
}

std::vector<Outliers> Outliers::all_states() const {
  std::vector<Outliers> states{*this};
  for (const Kind kind : {Kind::kLimits, Kind::kCosts, Kind::kNoise}) {
    for (std::size_t k = 0; k < states.size(); ++k) {
      if (!states[k].any(kind)) continue;
      Outliers next = states[k];
      next.bring_back(kind);
      states.push_back(std::move(next));
    }
  }
  return states;
}

std::vector<std::string> Outliers::describe() const {
  std::vector<std::string> lines;
  const auto add = [&](bool of_rows, const auto& is_member, const std::string& what) {
    const Index size = of_rows ? model_->rows() : model_->columns();
    double count = 0;
    for (Index k = 0; k < size; ++k) count += is_member(k) ? 1 : 0;
    const std::optional<Index> first = find_first(size, is_member);
    const std::optional<std::string> name =
        of_rows ? peers_->first_row(*model_, first) : peers_->first_column(*model_, first);
    count = peers_->sum(count);
    if (!name) return;
    lines.push_back(fmt::format("Set aside: {}, in {} {}{} ({}{})", what, count,
                                of_rows ? "row" : "column", count > 1 ? "s" : "", *name,
                                count > 1 ? " and others" : ""));
  };
  if (any(Kind::kLimits)) {
    add(
        true, [&](Index i) { return peers_->owns_row(i) && has_far_side(i); }, "far sides");
    add(
        false, [&](Index j) { return has_far_bound(j); }, "far bounds");
  }
  if (any(Kind::kCosts)) {
    add(
        false, [&](Index j) { return is_held(j); }, "outsized costs");
  }
  if (any(Kind::kNoise)) {
    add(
        false, [&](Index j) { return has_noise(j); }, "entries that are rounding noise");
  }
  return lines;
}

}  // namespace ritzlp
