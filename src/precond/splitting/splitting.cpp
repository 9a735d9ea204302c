#include "precond/splitting/splitting.hpp"

#include <algorithm>
#include <cmath>

#include "model/matrix.hpp"
#include "precond/parameters.hpp"
#include "precond/splitting/leverage.hpp"
#include "precond/splitting/tableau.hpp"

namespace ritzlp {
namespace {

// Candidates a rank.
double smallest_batch(const Team& team) { return std::max(2, 16 / team.size()); }

}  // namespace

Splitting::Splitting(const RowTree& tree, const SparseMatrix& a)
    : tree_(tree),
      busy_tree_(tree.without_idle_ranks()),
      a_(a),
      factor_(tree, a),
      artificial_(tree.owned(), 1),
      batch_(std::max(smallest_batch(tree.team()), tree.team().max(tree.owned()) / 4)) {}

void Splitting::restore(std::vector<Index> basic, std::vector<char> artificial) {
  basic_ = std::move(basic);
  artificial_ = std::move(artificial);
  refactorize();
}

void Splitting::refactorize() {
  const double before = tree_.team().load().work;
  std::sort(basic_.begin(), basic_.end());
  repairs_ += factor_.factorize(basic_, artificial_);
  factorized_ = true;
  round_work_ = tree_.team().load().work - before + 4 * factor_.solve_work() +
                3.0 * static_cast<double>(a_.nonzeros() + a_.columns());
}

void Splitting::weigh(std::span<const double> theta, double artificial_weight) {
  inverse_weight_.assign(tree_.size(), 0.0);
  for (std::size_t k = 0; k < basic_.size(); ++k) {
    inverse_weight_[factor_.positions()[k]] = theta[basic_[k]];
  }
  tree_.sum_up(inverse_weight_.data());
  inverse_weight_.resize(tree_.owned());
  for (double& weight : inverse_weight_) weight = 1 / (weight + artificial_weight);
  for (Index i = 0; holding_ && i < tree_.owned(); ++i) {
    if (held_[i] != 0) inverse_weight_[i] = 0;
  }
}

void Splitting::screen(std::span<const double> theta, double artificial_weight) {
  weigh(theta, artificial_weight);
  const auto inverse_root = [&](double* x) {
    for (Index i = 0; i < tree_.owned(); ++i) x[i] *= std::sqrt(inverse_weight_[i]);
    factor_.solve_transposed(x);
  };
  estimate_leverage(inverse_root, tree_, a_, theta, ++screenings_, leverage_);
}

std::vector<Index> Splitting::heaviest(std::vector<Index> candidates,
                                       std::span<const double> priority) const {
  const auto before = [&](Index i, Index j) {
    return priority[i] > priority[j] || (priority[i] == priority[j] && i < j);
  };
  if (static_cast<double>(candidates.size()) > batch_) {
    const auto last = candidates.begin() + static_cast<Offset>(batch_);
    std::nth_element(candidates.begin(), last, candidates.end(), before);
    candidates.erase(last, candidates.end());
  }
  std::ranges::sort(candidates, before);
  return candidates;
}

Batch Splitting::make_batch(std::span<const Index> candidates,
                            std::span<const double> priority) const {
  Batch batch(tree_.size());
  for (Index k = 0; k < std::ssize(candidates); ++k) {
    batch.candidates.push_back({std::sqrt(priority[candidates[k]]), tree_.team().rank(), k});
    copy_column(a_, candidates[k], batch.columns);
  }
  return batch;
}

// Marks the candidates that were tried, and returns the share of those that entered.
double Splitting::exchange(std::span<const Index> candidates, std::span<const double> priority,
                           std::span<const double> position_weight, ExchangeRule rule,
                           std::vector<char>& visited) {
  Team& team = tree_.team();
  const double before = team.load().work, overhead = team.max(round_work_);
  rule.most_work = std::max(tuning::kLeastBatchWork, tuning::kBatchOverrun * overhead);
  const Batch batch = make_batch(candidates, priority);
  Batch tableau =
      dense_ ? factor_.solve_dense(batch) : factor_.solve_sparse(batch, held_, rule.most_work);
  const Candidate first_unsolved = dense_ ? kNoCandidate : factor_.first_unsolved();
  const auto solved = static_cast<Index>(
      std::lower_bound(batch.candidates.begin(), batch.candidates.end(), first_unsolved) -
      batch.candidates.begin());
  const auto own_entries = static_cast<double>(tableau.columns.nonzeros());
  const Exchanges done = exchange_batch(tree_, std::move(tableau), solved, position_weight, rule);

  double own_tried = 0;
  for (Index k = 0; k < solved; ++k) {
    if (done.fate[k] == Exchanges::kUntried) continue;
    ++own_tried;
    visited[candidates[k]] = 1;
  }
  const auto offered = static_cast<double>(candidates.size());
  const auto [entries, rows, columns, all_offered, tried] = team.reduced(
      std::array{own_entries, 1.0 * tree_.owned(), 1.0 * solved, offered, own_tried}, MPI_SUM);
  dense_ = entries > tuning::kDenseTableau * rows * columns;
  const auto [most_offered, work] =
      team.reduced(std::array{offered, team.load().work - before}, MPI_MAX);
  const double used = most_offered * tried / all_offered;
  batch_ = std::max(smallest_batch(team),
                    std::min(used * overhead / (work + 1), std::max(batch_, 2 * used)));
  exchanges_ += done.count;
  if (done.count > 0) adopt(candidates, done);
  return done.count / tried;
}

void Splitting::adopt(std::span<const Index> candidates, const Exchanges& done) {
  std::vector<double> vacated(tree_.size());
  for (Index i = 0; i < tree_.owned(); ++i) {
    vacated[i] = done.vacated[i];
    if (done.vacated[i] != 0) artificial_[i] = 0;
  }
  tree_.share_down(vacated.data());
  std::size_t kept = 0;
  for (std::size_t k = 0; k < basic_.size(); ++k) {
    if (vacated[factor_.positions()[k]] == 0) basic_[kept++] = basic_[k];
  }
  basic_.resize(kept);
  for (std::size_t t = 0; t < done.fate.size(); ++t) {
    if (done.fate[t] == Exchanges::kBasic) basic_.push_back(candidates[t]);
  }
  refactorize();
}

bool Splitting::update(std::span<const double> theta, double artificial_weight, double large,
                       double budget) {
  const double limit = tree_.team().cost() + budget;
  if (!factorized_) {
    refactorize();
    hold_long_rows();
  }
  if (holding_) {
    if (!mend(theta, artificial_weight, tuning::kFirstPassSlack * large, limit)) return false;
    held_.clear();
    holding_ = false;
  }
  return mend(theta, artificial_weight, large, limit);
}

// Once a long row has lost its artificial column, the tableau columns that touch it spread through
// all that it couples. So those rows wait until the rest of the first basis is built.
void Splitting::hold_long_rows() {
  std::vector<double> length(tree_.size(), 0.0);
  for (const Index i : a_.index) ++length[i];
  tree_.sum_up(length.data());
  tree_.share_down(length.data());
  for (const double entries : length) held_.push_back(entries > tuning::kLongBasisRow ? 1 : 0);
  holding_ = tree_.team().max(static_cast<double>(std::ranges::count(held_, 1))) > 0;
}

// Returns false once this rank's counted cost, or another's, has passed its `limit`.
bool Splitting::mend(std::span<const double> theta, double artificial_weight, double large,
                     double limit) {
  Team& team = tree_.team();
  // A column whose norm is spread over many small entries stays large, so each is tried once.
  std::vector<char> visited(a_.columns(), 0);
  for (bool covered = false;;) {
    team.stop_if_asked();
    screen(theta, artificial_weight);
    std::vector<Index> candidates;
    double largest = 0;
    for (Index j = 0; j < a_.columns(); ++j) {
      if (leverage_[j] > strictness_ * large && visited[j] == 0) {
        candidates.push_back(j);
        largest = std::max<double>(largest, leverage_[j]);
      }
    }
    const auto [most, worst, overrun] = team.reduced(
        std::array{static_cast<double>(candidates.size()), largest, team.cost() - limit}, MPI_MAX);
    if (most == 0 || (covered && worst < tuning::kUrgentOverBar * strictness_ * large)) return true;
    if (overrun > 0) return false;
    covered = covered || most <= batch_;
    candidates = heaviest(std::move(candidates), theta);
    std::vector<double> weight(inverse_weight_);
    for (double& entry : weight) entry = 1 / std::sqrt(entry);
    const double yield = exchange(candidates, theta, weight, {}, visited);
    if (dense_ && yield < tuning::kPoorYield)
      strictness_ = std::min(tuning::kHighestBar, 2 * strictness_);
    if (!dense_ || yield > tuning::kRichYield) strictness_ = std::max(1.0, strictness_ / 2);
  }
}

void Splitting::choose_by_norm(std::span<const double> theta, double artificial_weight) {
  Team& team = tree_.team();
  std::vector<double> norm(a_.columns(), 0.0);
  for (Index j = 0; j < a_.columns(); ++j) {
    for (Offset p = a_.start[j]; p < a_.start[j + 1]; ++p) {
      norm[j] += theta[j] * std::abs(a_.value[p]);
    }
  }
  restore({}, std::vector<char>(tree_.owned(), 1));
  // With these weights, only columns outside the span of the chosen ones have a large leverage.
  const std::vector<double> heavy(a_.columns(), 1.0);
  constexpr double kTiny = 1e-22, kIndependent = 1e7;
  std::vector<char> visited(a_.columns(), 0);
  while (true) {
    team.stop_if_asked();
    screen(heavy, kTiny);
    std::vector<Index> candidates;
    for (Index j = 0; j < a_.columns(); ++j) {
      if (leverage_[j] > kIndependent && visited[j] == 0) candidates.push_back(j);
    }
    if (team.max(static_cast<double>(candidates.size())) == 0) break;
    // No rank may run ahead of what another has left for a later round.
    const bool has_more = static_cast<double>(candidates.size()) > batch_;
    candidates = heaviest(std::move(candidates), norm);
    double lightest = has_more ? kInfinity : 0;
    for (const Index j : candidates) lightest = std::min(lightest, norm[j]);
    lightest = team.max(lightest);
    std::erase_if(candidates, [&](Index j) { return norm[j] < lightest; });
    std::vector<double> weight(tree_.owned());
    for (Index i = 0; i < tree_.owned(); ++i) weight[i] = artificial_[i] != 0 ? 1 : 2;
    exchange(candidates, norm, weight, {0, 2}, visited);
  }
  screen(theta, artificial_weight);
}

void Splitting::apply(double* x) const {
  factor_.solve(x, busy_tree_);
  for (Index i = 0; i < tree_.owned(); ++i) x[i] *= inverse_weight_[i];
  tree_.clear_ghosts(x);
  factor_.solve_transposed(x, busy_tree_);
}

void Splitting::correct(std::span<double> residual, std::span<double> dx) const {
  tree_.clear_ghosts(residual.data());
  factor_.solve(residual.data());
  for (std::size_t k = 0; k < basic_.size(); ++k) dx[basic_[k]] += residual[factor_.positions()[k]];
}

}  // namespace ritzlp
