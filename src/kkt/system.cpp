#include "kkt/system.hpp"

#include <algorithm>
#include <utility>

#include "kkt/parameters.hpp"
#include "tree/ghosted_vec.hpp"

namespace ritzlp {

double factor_budget(const Options& options, double nonzeros) {
  if (options.memory_mb) return *options.memory_mb * 1e6;
  return std::max(tuning::kLeastFactorBytes, tuning::kFactorBytesPerNonzero * nonzeros);
}

KktSystem::KktSystem(const DistributedLp& form, Options settings)
    : lp(form),
      team(lp.team()),
      options(std::move(settings)),
      factor_bytes(factor_budget(options, team.max(static_cast<double>(lp.nonzeros())))),
      normal(lp.tree, lp.a, lp.linking),
      cg(lp.tree, normal.mat(), ghosted_vec(lp.tree)) {}

void KktSystem::update(std::span<const double> weights, double mu) {
  if (mu < tuning::kLeastAssembledMu) may_assemble_ = false;
  theta = weights;
  regularization.set_mu(mu);
  delta = regularization.delta();
  statistics = {};
  other_work = 0;
}

SymmetricMatrix& KktSystem::term() {
  if (!matrix_) matrix_.emplace(lp.a, lp.linking.lower_triangle());
  return matrix_->matrix();
}

SymmetricMatrix& KktSystem::assemble() {
  SymmetricMatrix& own = term();
  team.count_work(matrix_.value().assemble(theta));
  for (Index i = 0; i < lp.tree.owned(); ++i) own.diagonal[i] += delta;
  for (Index k = 0; k < lp.linking.owned(); ++k) {
    own.diagonal[lp.linking.vertex[k]] = -1 / theta[lp.linking.column[k]];
  }
  return own;
}

void KktSystem::set_operator(const SymmetricMatrix& assembled) {
  if (may_assemble_ && normal.prefers_assembled(assembled)) {
    normal.set_assembled(assembled);
  } else {
    normal.set_columns(theta, delta);
  }
}

bool KktSystem::stop_assembling() {
  if (!std::exchange(may_assemble_, false)) return false;
  normal.set_columns(theta, delta);
  return true;
}

double KktSystem::largest(std::span<const double> by_row) const {
  return team.max(largest_magnitude(by_row.first(lp.tree.owned())));
}

std::vector<double> raise_diagonal(SymmetricMatrix& term, double share) {
  std::vector<double> added(term.diagonal.size());
  for (std::size_t i = 0; i < added.size(); ++i) {
    added[i] = share * std::max(0.0, term.diagonal[i]);
    term.diagonal[i] += added[i];
  }
  return added;
}

}  // namespace ritzlp
