#include "presolve/dynamic_matrix.hpp"

#include <algorithm>
#include <utility>

namespace ritzlp::reduction {

DynamicMatrix::DynamicMatrix(const SparseMatrix& a) : rows_(a.rows), columns_(a.columns()) {
  for (Offset p = 0; p < a.nonzeros(); ++p) ++rows_[a.index[p]].capacity;
  Link* next = allocate(2 * a.nonzeros());
  for (Line& line : rows_) {
    line.data = next;
    next += line.capacity;
  }
  for (Index j = 0; j < a.columns(); ++j) {
    Line& line = columns_[j];
    line = {next, 0, a.length(j)};
    next += line.capacity;
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      if (a.value[p] == 0) continue;
      Line& crossing = rows_[a.index[p]];
      line.data[line.length] = {a.index[p], crossing.length, a.value[p]};
      crossing.data[crossing.length++] = {j, line.length++, a.value[p]};
    }
    nonzeros_ += line.length;
  }
}

void DynamicMatrix::insert(Index i, Index j, double value) {
  Line& in_row = rows_[i];
  Line& in_column = columns_[j];
  if (in_row.length == in_row.capacity) make_room(in_row);
  if (in_column.length == in_column.capacity) make_room(in_column);
  in_row.data[in_row.length] = {j, in_column.length, value};
  in_column.data[in_column.length++] = {i, in_row.length++, value};
  ++nonzeros_;
}

void DynamicMatrix::assign(Index i, Index position, double value) {
  Link& link = rows_[i].data[position];
  link.value = value;
  columns_[link.index].data[link.twin].value = value;
}

void DynamicMatrix::erase(Index i, Index position) {
  const Link link = rows_[i].data[position];
  close_gap(columns_[link.index], link.twin, rows_);
  close_gap(rows_[i], position, columns_);
  --nonzeros_;
}

void DynamicMatrix::clear_row(Index i) {
  for (const Link& link : row(i)) close_gap(columns_[link.index], link.twin, rows_);
  nonzeros_ -= std::exchange(rows_[i].length, 0);
}

void DynamicMatrix::clear_column(Index j) {
  for (const Link& link : column(j)) close_gap(rows_[link.index], link.twin, columns_);
  nonzeros_ -= std::exchange(columns_[j].length, 0);
}

void DynamicMatrix::close_gap(Line& line, Index position, LargeArray<Line>& crossing) {
  if (position == --line.length) return;
  const Link last = line.data[line.length];
  line.data[position] = last;
  crossing[last.index].data[last.twin].twin = position;
}

Link* DynamicMatrix::allocate(Offset count) {
  constexpr std::size_t kSmallestBlock = 1 << 8, kBlocksPerMatrix = 4;
  const auto needed = static_cast<std::size_t>(count);
  if (needed > unused_.size()) {
    const std::size_t size = std::max(needed, block_links_);
    block_links_ = std::max({block_links_, kSmallestBlock, needed / kBlocksPerMatrix});
    const FreeBlock free_block{size * sizeof(Link)};
    std::unique_ptr<Link, FreeBlock> block(static_cast<Link*>(allocate_large(free_block.bytes)),
                                           free_block);
    unused_ = {block.get(), size};
    blocks_.push_back(std::move(block));
  }
  Link* space = unused_.data();
  unused_ = unused_.subspan(needed);
  return space;
}

void DynamicMatrix::make_room(Line& line) {
  line.capacity = static_cast<Index>(
      std::min<Offset>(2 * Offset{line.capacity} + 1, std::numeric_limits<Index>::max()));
  Link* space = allocate(line.capacity);
  std::copy_n(line.data, line.length, space);
  line.data = space;
}

}  // namespace ritzlp::reduction
