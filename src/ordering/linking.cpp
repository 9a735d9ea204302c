#include "ordering/linking.hpp"

#include <utility>

namespace ritzlp {

Linking linking_of(const SparseMatrix& a, FormPlan plan) {
  Linking linking{longer_than(a, plan.longest_ordinary), std::move(plan.order)};
  if (linking.order.size() != a.rows + linking.columns.size()) linking.order = {};
  return linking;
}

Linking choose_linking(const SparseMatrix& a) { return linking_of(a, plan_form(a)); }

}  // namespace ritzlp
