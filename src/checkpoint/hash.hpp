// The hashes of a checkpoint. All are XXH64 with seed 0, and part of the file format.
//
// Numbers are hashed as the file stores them, with -0 as 0, and lists have no counts. The hashes of
// a model and of a form both begin with the matrix: the numbers of rows and of columns, then for
// each column its number of nonzeros and each one's row, from 0 and ascending, and value.
//
// A model's goes on with the costs, the columns' lower and upper bounds, the rows' lower and upper
// sides, those columns of Q that have nonzeros, the objective's constant, and 1 to maximize or else
// 0. A form's goes on with b, c, the upper bounds, for each column 1 if it is free or else 0, and q
// up to its last nonzero.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>

#include "form/standard_form.hpp"

namespace ritzlp::checkpoint {

class Hasher {
 public:
  Hasher();
  ~Hasher();

  void add(const void* data, std::size_t bytes);
  std::uint64_t value() const;
  // Another hasher of this program goes on from here if it is given these bytes.
  std::span<std::byte> state();

 private:
  struct Stream;
  std::unique_ptr<Stream> stream_;
};

// Both ignore names, explicit zeros, the sign of zero and the order of a column's entries, which
// another reader or file format may change.
std::uint64_t hash_of(const Model& model);
std::uint64_t hash_of(const StandardForm& form);

// Calls `add` for each part of a model in order, handing the hasher on from one to the next.
using InTurn = std::function<void(Hasher&, const std::function<void()>& add)>;
// The hash of a model of this size, of which `part` is one part.
std::uint64_t hash_of(const Model& part, Offset rows, Offset columns, const InTurn& in_turn);

}  // namespace ritzlp::checkpoint
