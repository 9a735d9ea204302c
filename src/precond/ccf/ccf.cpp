#include "precond/ccf/ccf.hpp"

#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "model/matrix.hpp"
#include "model/random.hpp"
#include "precond/parameters.hpp"
#include "ritzlp/error.hpp"
#include "sparse/sort.hpp"

namespace ritzlp {
namespace {

// The union of the patterns of the rows from `begin` on. Each part's last column is the last row.
SparseMatrix merge_patterns(const SparseMatrix& first, const SparseMatrix& second, Index begin) {
  SparseMatrix merged;
  merged.rows = first.rows;
  std::vector<Index> seen(first.rows, -1);
  for (Index j = begin; j < first.rows; ++j) {
    for (const SparseMatrix* part : {&first, &second}) {
      const Index k = j - (first.rows - part->columns());
      for (Offset p = part->start[k]; p < part->start[k + 1]; ++p) {
        if (std::exchange(seen[part->index[p]], j) != j) merged.push(part->index[p], 0);
      }
    }
    merged.end_column();
  }
  return merged;
}

// The rows with an entry in a strict lower triangle or in its transpose. Elimination below an edge
// of the tree fills no row but those that some rank there has entries in.
std::vector<char> rows_in(const SparseMatrix& pattern, Index rows) {
  std::vector<char> used(rows, 0);
  for (Index j = 0; j < pattern.columns(); ++j) used[j] = pattern.length(j) > 0 ? 1 : 0;
  for (const Index i : pattern.index) used[i] = 1;
  return used;
}

}  // namespace

Ccf::Ccf(const RowTree& tree, const SparseMatrix& pattern, std::vector<Sign> sign)
    : tree_(tree),
      busy_tree_(tree.narrowed(rows_in(pattern, tree.size())).without_idle_ranks()),
      original_entries_(tree.size()),
      root_(tree.team(), tree.size() - root_begin()),
      sign_(std::move(sign)),
      singles_(tree.owned_levels()),
      doubles_(tree.owned_levels()) {
  for (Index j = 0; j < tree.end(0); ++j) original_entries_[j] = pattern.length(j);
  SparseMatrix above = merge_patterns(pattern, pattern, tree.end(0)), incoming;
  for (int level = 1; level < tree.owned_levels(); ++level) {
    tree.receive_from_child(incoming, level);
    above = merge_patterns(above, incoming, tree.begin(level));
    for (Index j = tree.begin(level); j < tree.end(level); ++j) {
      original_entries_[j] = above.length(j - tree.begin(level));
    }
  }
  if (tree.has_parent()) tree.send_to_parent(merge_patterns(above, above, tree.owned()));

  crowding_.assign(tree.size(), 0.0);
  for (Index j = 0; j < pattern.columns(); ++j) crowding_[j] = pattern.length(j);
  for (const Index i : pattern.index) ++crowding_[i];
  tree.sum_up(crowding_.data());
  tree.share_down(crowding_.data());
  for (double& degree : crowding_) degree = std::max(1.0, degree / tuning::kUsualDegree);
}

// Rows are scaled by M's diagonal, which has the linking columns' terms besides K's.
void Ccf::add_linking_weight(const SparseMatrix& lower) {
  std::vector<double> weight(tree_.size(), 0.0);
  for (Index j = 0; j < lower.columns(); ++j) {
    for (Offset p = lower.start[j]; p < lower.start[j + 1]; ++p) {
      const Index i = lower.index[p];
      if (sign_[i] == sign_[j]) continue;
      const Index row = sign_[i] > 0 ? i : j, link = i + j - row;
      weight[row] -= lower.value[p] * lower.value[p] / scale_[link];
    }
  }
  tree_.sum_up(weight.data());
  tree_.share_down(weight.data());
  for (Index i = 0; i < tree_.size(); ++i) scale_[i] += weight[i];
}

void Ccf::scale(SymmetricMatrix& part) {
  scale_ = part.diagonal;
  tree_.sum_up(scale_.data());
  tree_.share_down(scale_.data());
  unit_ = scale_;
  if (!sign_.empty()) add_linking_weight(part.lower);
  for (Index i = 0; i < tree_.size(); ++i) {
    const double size = std::abs(scale_[i]);
    unit_[i] = size > 0 ? unit_[i] / size : 1;
    scale_[i] = size > 0 ? 1 / std::sqrt(size) : 1;
  }
  SparseMatrix& lower = part.lower;
  for (Index j = 0; j < lower.columns(); ++j) {
    for (Offset p = lower.start[j]; p < lower.start[j + 1]; ++p) {
      lower.value[p] *= scale_[j] * scale_[lower.index[p]];
    }
  }
}

// S^-1 L S is a unit triangle too, and needs no scaling when it is applied.
void Ccf::unscale(SparseMatrix& factor, Index begin) const {
  for (Index k = 0; k < factor.columns(); ++k) {
    for (Offset p = factor.start[k]; p < factor.start[k + 1]; ++p) {
      factor.value[p] *= scale_[begin + k] / scale_[factor.index[p]];
    }
  }
}

void Ccf::factorize(SymmetricMatrix& part, const FillControl& fill) {
  scale(part);
  estimate_stiffness();
  factor_waiting_ = 0;
  shift_ *= tuning::kShiftDecay;
  compensation_ = fill.drop > 0 ? std::max(tuning::kLeastCompensation,
                                           tuning::kCompensationDecay * compensation_)
                                : 0;
  for (restarts_ = 0; !try_factorize(part.lower, fill); ++restarts_) {
    tree_.team().stop_if_asked();
    strengthen_diagonal();
  }
  if (fill.drop > 0) estimate_inverse_diagonal();
}

void Ccf::strengthen_diagonal() {
  // With this shift any positive semidefinite matrix of unit diagonal is diagonally dominant.
  constexpr double kSafeShift = 0x1p31;
  if (shift_ > kSafeShift) throw NumericalFailure{};
  if (compensation_ == 0) {
    shift_ = std::max(tuning::kFirstShift, tuning::kShiftGrowth * shift_);
  } else if (compensation_ < 1) {
    compensation_ = std::min(1.0, tuning::kCompensationGrowth * compensation_);
  } else {
    // With full compensation only rounding can cause a breakdown.
    shift_ = std::max(1e-13, 30 * shift_);
  }
}

void Ccf::estimate_stiffness() {
  stiffness_.assign(tree_.size(), 1);
  for (std::size_t i = 0; i < inverse_diagonal_.size(); ++i) {
    const double unit = rescaled_ ? 1 : scale_[i] * scale_[i];
    stiffness_[i] =
        static_cast<float>(std::clamp(unit / inverse_diagonal_[i], tuning::kSoftestRow, 1.0));
  }
  rescaled_ = false;
  // The errors of a row add up, so one with many entries may lose only smaller ones.
  for (Index i = 0; i < tree_.size(); ++i) stiffness_[i] /= static_cast<float>(crowding_[i]);
}

void Ccf::expect_new_scale() {
  if (std::exchange(rescaled_, true)) return;
  for (std::size_t i = 0; i < inverse_diagonal_.size(); ++i)
    inverse_diagonal_[i] /= scale_[i] * scale_[i];
}

double Ccf::softness() const {
  std::array<double, 2> own{};
  for (Index i = 0; i < tree_.owned() && i < std::ssize(inverse_diagonal_); ++i) {
    if (inverse_diagonal_[i] > 0) own = {own[0] + std::log10(inverse_diagonal_[i]), own[1] + 1};
  }
  const auto [sum, rows] = tree_.team().reduced(own, MPI_SUM);
  return sum / std::max(1.0, rows);
}

// With u = C^-T times random signs, the mean of u_i^2 is (P^-1)_ii.
void Ccf::estimate_inverse_diagonal() {
  probes_.resize(Offset{tree_.size()} * kSweepBlock);
  const std::uint64_t seed = random_bits(++estimates_, tree_.team().rank());
  for (Index i = 0; i < tree_.owned(); ++i) {
    const auto bits = static_cast<int>(random_bits(seed, i) >> 33);
    const double root = std::sqrt(std::max(0.0, inverse_pivot_[i]));
    double* row = probes_.data() + Offset{i} * kSweepBlock;
    for (int b = 0; b < kSweepBlock; ++b) row[b] = root * (1 - (bits >> b & 2));
  }
  if (shares_root_) {
    root_.probe(random_bits(seed, tree_.size()),
                probes_.data() + Offset{root_begin()} * kSweepBlock);
  }
  tree_.sweep_down(
      probes_.data(),
      [&](int level) {
        with_factor(*this, level, [&](auto& l) { l.backward_block(probes_.data()); });
      },
      kSweepBlock);
  inverse_diagonal_.resize(tree_.size());
  for (Index i = 0; i < tree_.size(); ++i) {
    const double* row = probes_.data() + Offset{i} * kSweepBlock;
    inverse_diagonal_[i] = std::transform_reduce(row, row + kSweepBlock, row, 0.0) / kSweepBlock;
  }
  tree_.team().count_work(5 * sweep_work_ + 40.0 * tree_.size());
}

// A rank holds three Schur complements at a time: its last, its child's and the one it computes.
FillControl Ccf::share_of(FillControl fill, int level) const {
  const double rest = (1 - kFactorShare) * fill.bytes;
  const double taken = FillControl::kBytesPerEntry * static_cast<double>(nonzeros_ - tree_.owned());
  fill.block_bytes = tree_.levels() > 1 ? rest / 2 : rest;
  fill.schur_bytes = rest / 6;
  fill.bytes = kFactorShare * fill.bytes - taken;
  if (level + 1 < tree_.owned_levels()) fill.bytes *= tuning::kLowerLevelMemoryShare;
  return fill;
}

// The plain method must drop by eta, and the shared root knows no negative pivots.
bool Ccf::wants_shared_root(int level, const FillControl& fill, Offset entries) const {
  return level == tree_.levels() - 1 && fill.drop > 0 && sign_.empty() &&
         root_.bytes() <= share_of(fill, level).block_bytes && root_.pays(entries);
}

// Rank 0 has the root's diagonal and its children's Schur complements.
bool Ccf::factorize_root(std::span<const double> diagonal, SparseMatrix& first,
                         SparseMatrix& second) {
  const Index begin = root_begin();
  if (!root_.factorize({diagonal.begin() + begin, diagonal.end()}, std::array{&first, &second},
                       std::span(scale_).subspan(begin))) {
    return false;
  }
  nonzeros_ += root_.nonzeros();
  bytes_ += root_.bytes();
  return true;
}

bool Ccf::try_factorize(const SparseMatrix& lower, const FillControl& fill) {
  Team& team = tree_.team();
  const auto unit = [&](Index i) {
    return unit_[i] + std::copysign(tuning::kLeastDiagonalShift + shift_, unit_[i]);
  };
  // What elimination has taken from the diagonal travels up like any row vector.
  std::vector<double> change(tree_.size(), 0.0), diagonal(tree_.size());
  SparseMatrix schur, incoming;
  bool sound = true, shares_root = false;
  Path path;
  double own_work = 0;
  Offset schur_entries = 0;
  nonzeros_ = tree_.owned();
  sweep_work_ = tree_.owned();
  tree_.sweep_up(change.data(), [&](int level) {
    CholeskyFront front{tree_.begin(level), tree_.end(level), {&lower},      original_entries_,
                        diagonal,           stiffness_,       compensation_, sign_};
    if (level > 0) {
      tree_.receive_from_child(incoming, level);
      Path other;
      team.receive_bytes(&other, sizeof other, tree_.child(level));
      other.sweep += tuning::kWorkOfAPassedRow * (tree_.size() - front.begin);
      path = {std::max(path.factor, other.factor), std::max(path.sweep, other.sweep)};
      // After a breakdown the columns are missing.
      sound = sound && incoming.columns() == tree_.size() - front.begin;
      front.lower = {&schur, &incoming};
    }
    if (!sound) return;
    for (Index i = front.begin; i < tree_.size(); ++i) diagonal[i] = unit(i) + change[i];
    shares_root = wants_shared_root(level, fill, schur.nonzeros() + incoming.nonzeros());
    if (shares_root) {
      singles_[level] = {};
      return;
    }
    sound = kernel_.factorize(front, share_of(fill, level),
                              [&] { return team.wants_stop().has_value(); });
    own_work += kernel_.work();
    path.factor += kernel_.work();
    if (!sound) return;
    for (Index i = front.end; i < tree_.size(); ++i) change[i] = diagonal[i] - unit(i);
    schur_entries = std::max(schur_entries,
                             schur.nonzeros() + incoming.nonzeros() + kernel_.schur().nonzeros());
    std::swap(schur, kernel_.schur());
    unscale(kernel_.factor(), front.begin);
    with_factor(*this, level, [&](auto& l) {
      l.assign(kernel_.factor(), index_range(front.begin, front.end));
      sweep_work_ += l.work();
      path.sweep += l.work() + (front.end - front.begin);
    });
    nonzeros_ += kernel_.factor().nonzeros();
  });
  if (tree_.has_parent()) {
    tree_.send_to_parent(sound ? schur : SparseMatrix{tree_.size(), {0}, {}, {}});
    team.send_bytes(&path, sizeof path, tree_.parent());
  }
  bytes_ = FillControl::kBytesPerEntry * static_cast<double>(nonzeros_ - tree_.owned()) +
           FillControl::kBytesPerSchurEntry * static_cast<double>(schur_entries) +
           kernel_.block_bytes();
  team.count_work(own_work + 6 * sweep_work_);
  const auto [broken, shared, factor_path, sweep_path] = team.reduced(
      std::array{sound ? 0.0 : 1.0, shares_root ? 1.0 : 0.0, path.factor, path.sweep}, MPI_MAX);
  factor_waiting_ += factor_path - own_work;
  if (broken > 0) return false;
  // Sends and collectives are counted as they happen, but not a sweep's and a product's receipts.
  apply_waiting_ = 2 * (sweep_path - sweep_work_ + (tree_.is_flat() ? 0 : team.reduction_cost()));
  shares_root_ = shared > 0;
  inverse_pivot_.resize(tree_.owned());
  for (Index i = 0; i < tree_.owned(); ++i) inverse_pivot_[i] = scale_[i] * scale_[i] / diagonal[i];
  if (shares_root_) return factorize_root(diagonal, schur, incoming);
  root_.release();
  return true;
}

void Ccf::apply(double* x) const { apply_to_terms(busy_tree_, x); }

void Ccf::apply_to_terms(const RowTree& along, double* x) const {
  Team& team = tree_.team();
  const auto forward = [&](int level) {
    if (shares_root_ && level == tree_.levels() - 1) return;
    with_factor(*this, level, [&](auto& l) { l.forward(x); });
    for_each_at_once(tree_.begin(level), tree_.end(level),
                     [x, inverse = inverse_pivot_.data()](Index i) { x[i] *= inverse[i]; });
  };
  const auto backward = [&](int level) {
    with_factor(*this, level, [&](auto& l) { l.backward(x); });
  };
  const std::span root(x + root_begin(), x + along.size());
  if (shares_root_ && tree_.is_flat()) {
    // All ranks need the rows of a shared root, so here they need not visit rank 0.
    forward(0);
    team.reduce(root, MPI_SUM);
    root_.apply(root.data());
    backward(0);
  } else {
    along.solve_up(x, forward);
    if (shares_root_) {
      team.broadcast_bytes(root.data(), root.size_bytes(), 0);
      root_.apply(root.data());
    }
    along.solve_down(x, backward);
  }
  team.count_work(2 * sweep_work_);
}

}  // namespace ritzlp
