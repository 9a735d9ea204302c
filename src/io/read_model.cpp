#include <new>
#include <utility>

#include "io/readers.hpp"
#include "io/text/decompress.hpp"
#include "io/text/encoding.hpp"
#include "io/text/input_file.hpp"
#include "ritzlp/io.hpp"

namespace ritzlp {
namespace {

// The contents decide. Where they fit neither format, the extension picks the message.
bool is_lp(const Source& source) {
  if (opens_like_lp(source)) return true;
  std::string_view name = source.path();
  const auto extension = [&] { return name.substr(std::min(name.rfind('.'), name.size())); };
  if (is_any_keyword(extension(), {".GZ", ".BZ2", ".XZ", ".ZST"}))
    name.remove_suffix(extension().size());
  return is_keyword(extension(), ".LP") && !opens_like_mps(source);
}

}  // namespace

Model parse_model(Bytes bytes, const std::string& path, const ReadOptions& options) {
  return parse_unpacked_model(decompress(std::move(bytes), path), path, options);
}

Model parse_unpacked_model(Bytes bytes, const std::string& path, const ReadOptions& options) {
  const Source source(decode_text(std::move(bytes), path), path, 1);
  if (trim(source.text()).empty()) throw InputError(path + ": the file is empty");
  Warnings warnings;
  Model model = (is_lp(source) ? read_lp : read_mps)(source, options.relax, warnings);
  if (options.warn) {
    for (const std::string& message : warnings.messages(source)) options.warn(message);
  }
  return model;
}

Model read_model(const std::string& path, const ReadOptions& options) {
  try {
    return parse_model(Bytes::load(path), path == InputFile::kStandardInput ? "stdin" : path,
                       options);
  } catch (const std::bad_alloc&) {
    throw InputError(path + ": the model does not fit in memory");
  }
}

}  // namespace ritzlp
