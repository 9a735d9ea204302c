// The user's model as the ranks check it: each keeps the whole columns that it was given.
//
// A rank's local model is its part, followed by the rows that it borrows because its columns touch
// them. A model that lies wholly on rank 0 is used in place. Unlike the part, the local model has
// infinity for each number that stands for it.
#pragma once

#include <vector>

#include "comm/sharing.hpp"
#include "spread/layout.hpp"

namespace ritzlp {

class SpreadModel final : public TeamPeers {
 public:
  // Collective. `part` is valid in the sense of ModelPart, and must outlive this object. If Q
  // has cross terms, the model lies wholly on rank 0.
  SpreadModel(Team& team, const Model& part);
  SpreadModel(const SpreadModel&) = delete;
  SpreadModel& operator=(const SpreadModel&) = delete;

  LocalModel local() const { return {meant_ ? *meant_ : in_place_ ? part_ : local_, *this}; }
  const Model& part() const { return part_; }
  const PartLayout& layout() const { return layout_; }
  bool is_whole() const { return layout_.is_on_root(); }
  Index own_rows() const { return part_.rows(); }
  // The index in the whole model of each local row.
  Index whole_row(Index i) const {
    return i < own_rows() ? first_row_ + i : borrowed_[i - own_rows()];
  }
  // Of this rank's own rows and columns.
  std::string row_name(Index i) const;
  std::string column_name(Index j) const;

  // Collective. Extends a vector over the own rows to the borrowed ones.
  template <class T>
  void lend(std::vector<T>& by_row) const {
    by_row.resize(own_rows());
    if (!lenders_) return;
    const std::vector<T> lent = lenders_->fetch(by_row);
    by_row.insert(by_row.end(), lent.begin(), lent.end());
  }

  // Collective. The text of the first rank that gives one.
  std::optional<std::string> first_text(std::optional<std::string> own) const;
  std::optional<std::string> first_row(const Model& own, std::optional<Index> i) const override;
  std::optional<std::string> first_column(const Model& own, std::optional<Index> j) const override;

 private:
  void borrow_rows();

  const Model& part_;
  PartLayout layout_;
  Index first_row_;
  bool in_place_;
  Model local_;
  std::optional<Model> meant_;
  std::vector<Index> borrowed_;
  std::optional<Lookup> lenders_;
};

}  // namespace ritzlp
