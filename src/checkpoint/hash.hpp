// The hashes of a checkpoint. All are XXH64 with seed 0, and part of the file format.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "model/standard_form.hpp"

namespace ritzlp::checkpoint {

class Hasher {
 public:
  Hasher();
  ~Hasher();

  void add(const void* data, std::size_t bytes);
  std::uint64_t value() const;

 private:
  struct Stream;
  std::unique_ptr<Stream> stream_;
};

// Both ignore names, explicit zeros, the sign of zero and the order of a column's entries, which
// another reader or file format may change.
std::uint64_t hash_of(const Model& model);
std::uint64_t hash_of(const StandardForm& form);

}  // namespace ritzlp::checkpoint
