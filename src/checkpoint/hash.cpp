#include "checkpoint/hash.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <bit>

namespace ritzlp::checkpoint {

static_assert(std::endian::native == std::endian::little, "words are hashed and saved as they lie");

struct Hasher::Stream {
  XXH64_state_t state;
};

Hasher::Hasher() : stream_(std::make_unique<Stream>()) { XXH64_reset(&stream_->state, 0); }
Hasher::~Hasher() = default;

// Inlined on a single word, XXH64 draws a false warning about bounds from GCC 12.
[[gnu::noinline]] void Hasher::add(const void* data, std::size_t bytes) {
  if (bytes > 0) XXH64_update(&stream_->state, data, bytes);
}

std::uint64_t Hasher::value() const { return XXH64_digest(&stream_->state); }

std::span<std::byte> Hasher::state() {
  return std::as_writable_bytes(std::span(&stream_->state, 1));
}

namespace {

void add_integer(Hasher& hasher, std::int64_t value) { hasher.add(&value, sizeof value); }

void add_real(Hasher& hasher, double value) {
  const double unsigned_zero = value == 0 ? 0.0 : value;
  hasher.add(&unsigned_zero, sizeof unsigned_zero);
}

void add_reals(Hasher& hasher, std::initializer_list<std::span<const double>> vectors) {
  for (const std::span<const double> values : vectors) {
    for (const double value : values) add_real(hasher, value);
  }
}

void add_columns(Hasher& hasher, const SparseMatrix& a, bool skips_empty = false) {
  std::vector<Entry> entries;
  for (Index j = 0; j < a.columns(); ++j) {
    entries.clear();
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      if (a.value[p] != 0) entries.push_back({a.index[p], a.value[p]});
    }
    if (skips_empty && entries.empty()) continue;
    std::sort(entries.begin(), entries.end(),
              [](const Entry& first, const Entry& second) { return first.row < second.row; });
    add_integer(hasher, std::ssize(entries));
    for (const Entry& entry : entries) {
      add_integer(hasher, entry.row);
      add_real(hasher, entry.value);
    }
  }
}

}  // namespace

std::uint64_t hash_of(const Model& model) {
  return hash_of(model, model.rows(), model.columns(), [](Hasher&, const auto& add) { add(); });
}

std::uint64_t hash_of(const Model& part, Offset rows, Offset columns, const InTurn& in_turn) {
  Hasher hasher;
  add_integer(hasher, rows);
  add_integer(hasher, columns);
  in_turn(hasher, [&] { add_columns(hasher, part.matrix); });
  for (const auto* values :
       {&part.cost, &part.column_lower, &part.column_upper, &part.row_lower, &part.row_upper}) {
    in_turn(hasher, [&] { add_reals(hasher, {*values}); });
  }
  in_turn(hasher, [&] { add_columns(hasher, part.hessian, true); });
  add_real(hasher, part.offset);
  add_integer(hasher, part.sense == Sense::kMaximize ? 1 : 0);
  return hasher.value();
}

std::uint64_t hash_of(const StandardForm& form) {
  Hasher hasher;
  add_integer(hasher, form.a.rows);
  add_integer(hasher, form.a.columns());
  add_columns(hasher, form.a);
  add_reals(hasher, {form.b, form.c, form.upper});
  for (const ColumnKind kind : form.kind) add_integer(hasher, kind == ColumnKind::kFree ? 1 : 0);
  add_reals(hasher, {form.q});
  return hasher.value();
}

}  // namespace ritzlp::checkpoint
