#include "partition/model_block.hpp"

#include <algorithm>
#include <numeric>

#include "model/hessian.hpp"
#include "model/matrix.hpp"
#include "sparse/numbering.hpp"
#include "sparse/sort.hpp"

namespace ritzlp {
namespace {

struct Segment {
  double cost, curvature, lower, upper;
  Index length;
  Index split;  // its column's number among those that are shared, or -1
};

}  // namespace

// What a rank sends: segments, and their entries with the rows of the whole model.
struct ModelBlock::Shipment {
  std::vector<Segment> segments;
  std::vector<int> entry_rank;
  std::vector<Index> row;
  std::vector<double> value;
};

ModelBlock::ModelBlock(const SpreadModel& spread, const Model& own, const Assignment& assignment)
    : TeamPeers(spread.team()), spread_(spread), part_columns_(own.columns()) {
  const SparseMatrix& a = own.matrix;
  const Ranges splits(team_, std::ranges::count(assignment.column_rank, Assignment::kSplit));
  auto next_split = static_cast<Index>(splits.begin(team_.rank()));

  Shipment shipment{{}, std::vector<int>(a.index.size()), a.index, a.value};
  for (Index& i : shipment.row) i = spread.whole_row(i);
  std::vector<int> segment_rank;
  std::vector<Index> length(team_.size());
  for (Index j = 0; j < a.columns(); ++j) {
    Segment segment{own.cost[j],         curvature(own, j), own.column_lower[j],
                    own.column_upper[j], a.length(j),       -1};
    const auto send = [&](int rank) {
      shipment.segments.push_back(segment);
      segment_rank.push_back(rank);
      source_.push_back(j);
    };
    if (const int rank = assignment.column_rank[j]; rank != Assignment::kSplit) {
      std::fill_n(shipment.entry_rank.begin() + a.start[j], a.length(j), rank);
      send(rank);
      continue;
    }
    std::ranges::fill(length, 0);
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      ++length[shipment.entry_rank[p] = assignment.row_rank[a.index[p]]];
    }
    // The segments of a fixed column need not know of each other.
    const bool is_shared = std::ranges::max(length) < a.length(j) && segment.lower < segment.upper;
    segment.split = is_shared ? next_split++ : -1;
    for (int rank = 0; rank < team_.size(); ++rank) {
      if ((segment.length = length[rank]) == 0) continue;
      send(rank);
      segment.cost = segment.curvature = 0;
    }
  }
  segments_.emplace(team_, segment_rank);
  receive_columns(std::move(shipment), splits);
  number_rows(own);
  model_.sense = own.sense;
  model_.offset = own.offset;
}

void ModelBlock::receive_columns(Shipment shipment, const Ranges& splits) {
  const std::vector<Segment> segments = segments_.value().forward(shipment.segments);
  SparseMatrix received;
  {
    const Route entries(team_, shipment.entry_rank);
    received.index = entries.forward(shipment.row);
    received.value = entries.forward(shipment.value);
    shipment = {};
  }
  for (const Segment& segment : segments)
    received.start.push_back(received.start.back() + segment.length);

  order_ = index_range(0, received.columns());
  std::stable_partition(order_.begin(), order_.end(),
                        [&](Index k) { return segments[k].split >= 0; });
  model_.matrix.index.reserve(received.index.size());
  model_.matrix.value.reserve(received.value.size());
  std::vector<Index> keys;
  std::vector<double> curvatures;
  for (const Index k : order_) {
    curvatures.push_back(segments[k].curvature);
    copy_column(received, k, model_.matrix);
    model_.cost.push_back(segments[k].cost);
    model_.column_lower.push_back(segments[k].lower);
    model_.column_upper.push_back(segments[k].upper);
    if (segments[k].split >= 0) keys.push_back(segments[k].split);
  }
  model_.hessian = diagonal_hessian(curvatures);
  for (const Holders& holders : find_holders(team_, keys, splits)) {
    borrowed_column_.push_back(holders.first != team_.rank() ? 1 : 0);
  }
  columns_ = Sharing(team_, index_range(0, shared_columns()), keys, splits);
}

// The rows keep the model's order, on which presolve's choices and the cache both depend.
void ModelBlock::number_rows(const Model& own) {
  const Ranges& ranges = spread_.layout().rows;
  Numbering seen;
  for (Index& i : model_.matrix.index) i = seen(i);
  // A row without entries stays on its rank.
  std::vector<char> is_used(spread_.own_rows(), 0);
  Lookup(team_, seen.indices(), ranges).deliver(std::vector<char>(seen.size()), [&](Index i, char) {
    is_used[i] = 1;
  });
  for (Index i = 0; i < spread_.own_rows(); ++i) {
    if (is_used[i] == 0) seen(spread_.whole_row(i));
  }

  const std::vector<Holders> holders = find_holders(team_, seen.indices(), ranges);
  std::vector<Index> order = index_range(0, seen.size());
  for (const int shift : {0, 16}) {
    sort_by_key(order, 1 << 16, [&](Index k) { return seen.indices()[k] >> shift & 0xffff; });
  }
  std::stable_partition(order.begin(), order.end(),
                        [&](Index k) { return holders[k].are_several(); });
  renumber_rows(model_.matrix, inverse_permutation(order), seen.size());
  std::vector<Index> keys;
  for (const Index k : order) {
    keys.push_back(seen.indices()[k]);
    if (holders[k].are_several()) borrowed_row_.push_back(holders[k].first != team_.rank() ? 1 : 0);
  }
  rows_ =
      Sharing(team_, index_range(0, shared_rows()), std::span(keys).first(shared_rows()), ranges);
  const Lookup& sources = row_sources_.emplace(team_, keys, ranges);
  model_.row_lower = sources.fetch(own.row_lower);
  model_.row_upper = sources.fetch(own.row_upper);
}

void ModelBlock::give_costs_to_owners(Model& model) const {
  combine_columns(model.cost, Combine::kSum);
  for (Index j = 0; j < shared_columns(); ++j) {
    if (!owns_column(j)) model.cost[j] = 0;
  }
}

std::vector<double> ModelBlock::columns_to_part(std::span<const double> x) const {
  std::vector<double> by_segment(order_.size()), result(part_columns_);
  for (std::size_t j = 0; j < order_.size(); ++j) by_segment[order_[j]] = x[j];
  by_segment = segments_.value().back(by_segment);
  for (std::size_t k = 0; k < source_.size(); ++k) result[source_[k]] = by_segment[k];
  return result;
}

std::vector<double> ModelBlock::columns_from_part(std::span<const double> x) const {
  std::vector<double> by_segment(source_.size()), result(order_.size());
  for (std::size_t k = 0; k < source_.size(); ++k) by_segment[k] = x[source_[k]];
  by_segment = segments_.value().forward(by_segment);
  for (std::size_t j = 0; j < order_.size(); ++j) result[j] = by_segment[order_[j]];
  return result;
}

std::vector<double> ModelBlock::rows_to_part(std::span<const double> y) const {
  std::vector<double> result(spread_.own_rows());
  row_sources_.value().deliver(std::vector(y.begin(), y.end()),
                               [&](Index i, double value) { result[i] = value; });
  spread_.lend(result);
  return result;
}

std::vector<double> ModelBlock::rows_from_part(const std::vector<double>& y) const {
  return row_sources_.value().fetch(y);
}

}  // namespace ritzlp
