#include "model/local_model.hpp"

namespace ritzlp {

const Peers& Peers::none() {
  static const Peers nobody;
  return nobody;
}

std::optional<std::string> Peers::first_row(const Model& own, std::optional<Index> i) const {
  return i ? std::optional(own.row_name(*i)) : std::nullopt;
}

std::optional<std::string> Peers::first_column(const Model& own, std::optional<Index> j) const {
  return j ? std::optional(own.column_name(*j)) : std::nullopt;
}

double LocalModel::all_rows() const {
  Index owned = 0;
  for (Index i = 0; i < model.rows(); ++i) owned += peers.owns_row(i) ? 1 : 0;
  return peers.sum(owned);
}

std::vector<Sum> LocalModel::activities(std::span<const double> x) const {
  std::vector<Sum> sums = row_sums(model.matrix, x);
  peers.add_rows(sums);
  return sums;
}

}  // namespace ritzlp
