#include "precond/ccf/shared_root.hpp"

#include <algorithm>
#include <cmath>

#include "model/random.hpp"
#include "precond/parameters.hpp"
#include "sparse/lapack.hpp"
#include "sparse/unroll.hpp"
#include "triangular/dense_cholesky.hpp"

namespace ritzlp {
namespace {

// All ranks wait while one finishes a panel, but BLAS is slow on very narrow ones.
constexpr Index kNarrowest = 16, kWidest = 64;

}  // namespace

SharedRoot::SharedRoot(Team& team, Index size)
    : team_(team), size_(size), width_(std::clamp(size / (4 * team.size()), kNarrowest, kWidest)) {
  for (Offset first = Offset{width_} * team.rank(); first < size;
       first += Offset{width_} * team.size()) {
    panels_.push_back({static_cast<Index>(first),
                       static_cast<Index>(std::min<Offset>(size, first + width_)),
                       std::ssize(panels_) * width_ * stride()});
  }
}

// Each entry is broadcast once, and one panel at a time is on the critical path.
double SharedRoot::factor_work() const {
  const double n = size_;
  return n * n * (2 + (n / (3 * team_.size()) + 2 * width_) / tuning::kDenseAdvantage);
}

double SharedRoot::apply_work() const {
  const double n = size_;
  return n * (4 + 0.5 * std::max<double>(width_, n / team_.size()));
}

double SharedRoot::bytes() const {
  const double columns = width_ * (1 + std::ceil(1.0 * size_ / width_ / team_.size()));
  return 8 * columns * static_cast<double>(stride());
}

bool SharedRoot::pays(Offset entries) const {
  const double n = size_;
  const double alone =
      std::min(tuning::kSparseRootEntryWork * static_cast<double>(entries),
               n * n * (tuning::kDenseRootEntryWork + n / (6 * tuning::kDenseAdvantage)));
  const double waits = (n / width_ + 2 * tuning::kRootApplications) * team_.reduction_cost();
  return team_.size() >= tuning::kFewestRanksToShareRoot &&
         factor_work() + tuning::kRootApplications * apply_work() + waits < alone;
}

void SharedRoot::assemble(std::vector<double> diagonal, std::span<SparseMatrix* const> lower,
                          std::span<const double> scale) {
  const auto for_each_column = [&](const auto& visit) {
    for (const Panel& panel : panels_) {
      for (Index j = panel.first; j < panel.last; ++j) {
        visit(j, panel.first, values_.data() + panel.start + (j - panel.first) * stride());
      }
    }
  };
  team_.together([&] { values_.assign(std::ssize(panels_) * width_ * stride(), 0.0); });
  team_.broadcast(diagonal);
  for_each_column([&](Index j, Index first, double* column) {
    column[j - first] = diagonal[j];
    column[size_ - first + j] = scale[j];
  });
  for (SparseMatrix* term : lower) {
    team_.broadcast(term->rows);
    team_.broadcast(term->start);
    team_.broadcast(term->index);
    team_.broadcast(term->value);
    team_.count_work(2.0 * static_cast<double>(term->nonzeros()));
    const Index offset = term->rows - size_;
    for_each_column([&](Index j, Index first, double* column) {
      for (Offset p = term->start[j]; p < term->start[j + 1]; ++p) {
        column[term->index[p] - offset - first] += term->value[p];
      }
    });
  }
}

bool SharedRoot::factorize(std::vector<double> diagonal, std::span<SparseMatrix* const> lower,
                           std::span<const double> scale) {
  constexpr Index kPanelsBetweenStopTests = 32;
  assemble(std::move(diagonal), lower, scale);
  team_.count_work(factor_work());
  std::vector<double> inbox(width_ * stride());
  const auto lead = static_cast<int>(stride());
  auto next = panels_.begin();
  for (Index k = 0, first = 0; first < size_; ++k, first += width_) {
    if (k % kPanelsBetweenStopTests == kPanelsBetweenStopTests - 1) team_.stop_if_asked();
    const Index width = std::min(width_, size_ - first);
    const int owner = k % team_.size();
    double* source = inbox.data();
    if (owner == team_.rank()) {
      source = values_.data() + (next++)->start;
      // The first pivot tells the others of a breakdown.
      if (!dense_cholesky_panel(source, size_ + width, width, lead, size_ - first)) source[0] = 0;
    }
    team_.broadcast_bytes(source, sizeof(double) * width * stride(), owner);
    if (source[0] == 0) return false;
    for (auto target = next; target != panels_.end(); ++target) {
      const Index skipped = target->first - first;
      lapack::add_outer(size_ + width - skipped, target->last - target->first, width, -1,
                        source + skipped, source + skipped, lead, 1, values_.data() + target->start,
                        lead);
    }
  }
  return true;
}

void SharedRoot::apply(double* x) const {
  sum_.assign(size_, 0.0);
  weights_.resize(width_);
  const auto lead = static_cast<int>(stride());
  for (const Panel& panel : panels_) {
    const Index width = panel.last - panel.first;
    lapack::multiply_transposed(panel.last, width, u_of(panel), lead, x, weights_.data());
    lapack::add_combination(panel.last, width, u_of(panel), lead, weights_.data(), sum_.data());
  }
  team_.reduce(sum_, MPI_SUM);
  std::copy_n(sum_.begin(), size_, x);
  team_.count_work(apply_work());
}

void SharedRoot::probe(std::uint64_t seed, double* block) const {
  const std::span all(block, static_cast<std::size_t>(size_) * kSweepBlock);
  std::ranges::fill(all, 0.0);
  for (const Panel& panel : panels_) {
    for (Index j = panel.first; j < panel.last; ++j) {
      const auto bits = static_cast<int>(random_bits(seed, j) >> 33);
      Block signs;
      for (int b = 0; b < kSweepBlock; ++b) signs[b] = 1 - (bits >> b & 2);
      const double* column = u_of(panel) + (j - panel.first) * stride();
      for (Offset i = 0; i <= j; ++i) {
        for (int b = 0; b < kSweepBlock; ++b) block[i * kSweepBlock + b] += column[i] * signs[b];
      }
    }
  }
  team_.reduce(all, MPI_SUM);
  team_.count_work(5 * apply_work());
}

Offset SharedRoot::nonzeros() const {
  Offset count = 0;
  for (const Panel& panel : panels_) {
    count += Offset{panel.last - panel.first} * (panel.first + panel.last - 1) / 2;
  }
  return count;
}

}  // namespace ritzlp
