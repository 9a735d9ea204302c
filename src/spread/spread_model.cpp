#include "spread/spread_model.hpp"

#include <utility>

#include "model/hessian.hpp"
#include "model/infinities.hpp"
#include "model/validate.hpp"
#include "sparse/numbering.hpp"

namespace ritzlp {

SpreadModel::SpreadModel(Team& team, const Model& part)
    : TeamPeers(team),
      part_(part),
      layout_(PartLayout::of(team, part)),
      first_row_(static_cast<Index>(layout_.rows.begin(team.rank()))),
      in_place_(layout_.is_on_root() && team.is_root()) {
  team.broadcast(local_.sense = part.sense);
  team.broadcast(local_.offset = part.offset);
  if (!layout_.is_on_root()) borrow_rows();
  team.together([&] {
    if (in_place_) validate_symmetry(part);
    meant_ = spell_out_infinities(local().model);
  });
}

void SpreadModel::borrow_rows() {
  const Index own = own_rows();
  team_.together([&] {
    local_.matrix = part_.matrix;
    local_.cost = part_.cost;
    local_.column_lower = part_.column_lower;
    local_.column_upper = part_.column_upper;
    const auto first_column = static_cast<Index>(layout_.columns.begin(team_.rank()));
    std::vector<double> curvatures(part_.hessian.columns(), 0.0);
    for (Index j = 0; j < part_.hessian.columns(); ++j) {
      for_each_quadratic(part_, j, [&](Index k, double entry) {
        if (k == first_column + j) curvatures[j] = entry;
      });
    }
    local_.hessian = diagonal_hessian(curvatures);
    Numbering others;
    for (Index& i : local_.matrix.index) {
      i = i >= first_row_ && i - first_row_ < own ? i - first_row_ : own + others(i);
    }
    borrowed_ = others.indices();
    local_.matrix.rows = own + others.size();
  });
  const Lookup& lenders = lenders_.emplace(team_, borrowed_, layout_.rows);
  lend(local_.row_lower = part_.row_lower);
  lend(local_.row_upper = part_.row_upper);
  borrowed_row_.assign(own, 0);
  borrowed_row_.resize(local_.rows(), 1);

  std::vector<char> shared = borrowed_row_;
  lenders.deliver(std::vector<char>(borrowed_.size()), [&](Index i, char) { shared[i] = 1; });
  std::vector<Index> items, keys;
  for (Index i = 0; i < local_.rows(); ++i) {
    if (shared[i] == 0) continue;
    items.push_back(i);
    keys.push_back(whole_row(i));
  }
  rows_ = Sharing(team_, items, keys, layout_.rows);
}

std::string SpreadModel::row_name(Index i) const {
  return part_.row_names.empty() ? default_name('r', first_row_ + i) : part_.row_names[i];
}

std::string SpreadModel::column_name(Index j) const {
  return part_.column_names.empty() ? default_name('c', layout_.columns.begin(team_.rank()) + j)
                                    : part_.column_names[j];
}

std::optional<std::string> SpreadModel::first_text(std::optional<std::string> own) const {
  const auto first = static_cast<int>(min(own ? team_.rank() : team_.size()));
  if (first == team_.size()) return std::nullopt;
  std::string name = std::move(own).value_or("");
  team_.broadcast(name, first);
  return name;
}

std::optional<std::string> SpreadModel::first_row(const Model& /*own*/,
                                                  std::optional<Index> i) const {
  return first_text(i ? std::optional(row_name(*i)) : std::nullopt);
}

std::optional<std::string> SpreadModel::first_column(const Model& /*own*/,
                                                     std::optional<Index> j) const {
  return first_text(j ? std::optional(column_name(*j)) : std::nullopt);
}

}  // namespace ritzlp
