#include <new>
#include <utility>

#include "io/readers.hpp"
#include "ritzlp/io.hpp"

namespace ritzlp {

Model parse_model(Bytes bytes, const std::string& path, const ReadOptions& options) {
  const Source source(std::move(bytes), path);
  if (trim(source.text()).empty()) throw InputError(path + ": the file is empty");
  Warnings warnings;
  Model model = read_mps(source, options.relax, warnings);
  if (options.warn) {
    for (const std::string& message : warnings.messages(source)) options.warn(message);
  }
  return model;
}

Model read_model(const std::string& path, const ReadOptions& options) {
  try {
    return parse_model(Bytes::load(path), path, options);
  } catch (const std::bad_alloc&) {
    throw InputError(path + ": the model does not fit in memory");
  }
}

}  // namespace ritzlp
