#include "presolve/parallel_lines.hpp"

#include <bit>
#include <cstdint>

#include "presolve/arithmetic.hpp"
#include "presolve/parameters.hpp"
#include "runtime/spare_core.hpp"

namespace ritzlp::reduction {
namespace {

struct Hashed {
  std::uint64_t hash;
  Index line;
};

// The entry with the lowest index, so that parallel lines agree on it.
double scale_of(std::span<const Link> line) {
  const Link* first = line.data();
  for (const Link& link : line) {
    if (link.index < first->index) first = &link;
  }
  return first->value;
}

// A sum, as entries come in any order. Single precision hides the rounding of the ratios.
std::uint64_t hash_of(std::span<const Link> line) {
  const double inverse = 1 / scale_of(line);
  std::uint64_t sum = 0;
  for (const Link& link : line) {
    std::uint64_t word = std::bit_cast<std::uint32_t>(static_cast<float>(link.value * inverse));
    word = (word << 32 | static_cast<std::uint32_t>(link.index)) * 0x9e3779b97f4a7c15;
    word = (word ^ word >> 32) * 0xd6e8feb86659fd93;
    sum += word ^ word >> 32;
  }
  return sum;
}

// Leaves the lines whose hash may occur twice, so that few are left to sort.
void keep_repeated(LargeArray<Hashed>& lines) {
  constexpr std::size_t kBitsPerLine = 16;
  const std::size_t mask = std::bit_ceil(kBitsPerLine * lines.size()) - 1;
  std::vector<bool> once(mask + 1, false), twice(mask + 1, false);
  for (const Hashed& line : lines) {
    const std::size_t slot = line.hash & mask;
    (once[slot] ? twice : once)[slot] = true;
  }
  std::erase_if(lines, [&](const Hashed& line) { return !twice[line.hash & mask]; });
}

// Compares lines with one that is spread out over a dense array.
class Pattern {
 public:
  explicit Pattern(Index size) : dense_(size, 0.0) {}

  void set(std::span<const Link> line) {
    for (const Link& link : line_) dense_[link.index] = 0;
    line_.assign(line.begin(), line.end());
    const double scale = scale_of(line);
    for (const Link& link : line_) dense_[link.index] = link.value / scale;
  }

  bool matches(std::span<const Link> line, double scale) const {
    return line.size() == line_.size() && std::all_of(line.begin(), line.end(), [&](auto& link) {
             return same(scale * dense_[link.index], link.value);
           });
  }

 private:
  LargeArray<double> dense_;
  std::vector<Link> line_;
};

}  // namespace

void for_each_parallel_class(const DynamicMatrix& a, Lines lines,
                             const std::function<void(std::span<Multiple>)>& visit) {
  const bool by_row = lines == Lines::kRows;
  const auto entries = [&](Index line) { return by_row ? a.row(line) : a.column(line); };
  const Index count = by_row ? a.rows() : a.columns();
  LargeArray<Hashed> hashed;
  hashed.reserve(count);
  for (Index line = 0; line < count; ++line) {
    if (!entries(line).empty()) hashed.push_back({0, line});
  }
  in_halves(static_cast<Index>(hashed.size()), [&](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) hashed[k].hash = hash_of(entries(hashed[k].line));
  });
  keep_repeated(hashed);
  std::sort(hashed.begin(), hashed.end(), [](const Hashed& p, const Hashed& q) {
    return p.hash != q.hash ? p.hash < q.hash : p.line < q.line;
  });

  Pattern pattern(by_row ? a.columns() : a.rows());
  std::vector<Multiple> members;
  for (auto begin = hashed.begin(), end = begin; begin != hashed.end(); begin = end) {
    while (end != hashed.end() && end->hash == begin->hash) ++end;
    auto unmatched = end;
    for (int tries = 0; tries < tuning::kClassesPerHash && unmatched - begin > 1; ++tries) {
      pattern.set(entries(begin->line));
      members.clear();
      unmatched = std::remove_if(begin, unmatched, [&](const Hashed& candidate) {
        const double scale = scale_of(entries(candidate.line));
        if (!pattern.matches(entries(candidate.line), scale)) return false;
        members.push_back({candidate.line, scale});
        return true;
      });
      if (members.size() > 1) visit(members);
    }
  }
}

}  // namespace ritzlp::reduction
