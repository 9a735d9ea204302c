#include <fmt/core.h>

#include <istream>
#include <limits>
#include <nlohmann/json.hpp>
#include <set>

#include "io/mps/read_basis.hpp"
#include "io/readers.hpp"
#include "io/solution/solution_reader.hpp"
#include "io/text/decompress.hpp"
#include "io/text/encoding.hpp"
#include "model/basis_status.hpp"
#include "model/validate.hpp"

namespace ritzlp {
namespace {

using enum SolutionArray;

struct ModelSize {
  Index rows, columns;
};

std::optional<SolutionArray> array_of_numbers(const std::string& place) {
  std::optional<SolutionArray> found;
  Solution none;
  for_each_array(none, [&](SolutionArray array, const auto& /*values*/, std::string_view key) {
    if (key == "basis") return;
    if (place == fmt::format("{}.{}", is_by_row(array) ? "rows" : "columns", key)) found = array;
  });
  return found;
}

// Passes the parser's events to a sink, without a tree in between. Unknown keys are skipped. If a
// size is given, the lengths must agree with it.
class SolutionEvents : public nlohmann::json_sax<nlohmann::json> {
 public:
  SolutionEvents(const std::string& path, std::optional<ModelSize> size, SolutionSink& sink)
      : path_(path), size_(size), sink_(sink) {}

  bool null() override { return number(std::numeric_limits<double>::quiet_NaN()); }
  bool number_integer(number_integer_t value) override {
    return number(static_cast<double>(value));
  }
  bool number_unsigned(number_unsigned_t value) override {
    return number(static_cast<double>(value));
  }
  bool number_float(number_float_t value, const string_t&) override { return number(value); }
  bool boolean(bool) override { return skip(); }
  bool binary(binary_t&) override { return skip(); }

  bool string(string_t& text) override {
    if (depth_ == kItems && field_ == "name" && in_group()) return take_name(text);
    if (depth_ == kItems && field_ == "basis" && in_group()) return take_basis_status(text);
    if (depth_ != kTop || key_ != "status") return skip();
    const std::optional<Status> status = parse_status(text);
    if (!status) fail(fmt::format("unknown status {}", quote(text)));
    solution_.status = *status;
    return true;
  }

  bool key(string_t& name) override {
    if (depth_ == kTop) {
      key_ = name;
      field_.clear();
    } else if (depth_ == kGroup && in_group()) {
      field_ = name;
    } else {
      return true;
    }
    numbers_ = field_.empty() ? std::nullopt : array_of_numbers(place());
    group_size_ = !size_           ? std::numeric_limits<Index>::max()
                  : key_ == "rows" ? size_->rows
                                   : size_->columns;
    if (!seen_.insert(place()).second) fail(fmt::format("{} is given twice", quote(place())));
    return true;
  }

  bool start_object(std::size_t) override {
    if (depth_ != kTop || !in_group()) require_unknown();
    ++depth_;
    return true;
  }

  bool start_array(std::size_t) override {
    if (depth_ == 0) fail("expected a JSON object");
    if (depth_ != kGroup) require_unknown();
    if (depth_ == kGroup) items_ = 0;
    ++depth_;
    return true;
  }

  bool end_object() override {
    --depth_;
    return true;
  }

  bool end_array() override {
    if (--depth_ != kGroup || !in_group() || !size_) return true;
    const bool is_given = items_ > 0 && (numbers_ || field_ == "basis");
    if ((field_ == "name" || is_given) && items_ != group_size_) {
      fail(fmt::format("{} has {} entries, but the model has {} {}", place(), items_, group_size_,
                       key_));
    }
    return true;
  }

  bool parse_error(std::size_t, const std::string&,
                   const nlohmann::json::exception& error) override {
    constexpr std::size_t kMaxLength = 200;
    const std::string_view cause = error.what();
    fail("not a JSON solution: " + to_valid_utf8(cause.substr(cause.find(']') + 2, kMaxLength)));
  }

  Solution finish() {
    for (const char* required : {"status", "objective", "columns.name", "rows.name"}) {
      if (!seen_.contains(required)) fail(fmt::format("{} is missing", required));
    }
    return std::move(solution_);
  }

  std::optional<Status> status() const {
    return seen_.contains("status") ? std::optional(solution_.status) : std::nullopt;
  }
  bool has_column_names() const { return seen_.contains("columns.name"); }

 private:
  // Depths: inside the file's object, inside "rows" or "columns", inside one of their arrays.
  static constexpr int kTop = 1, kGroup = 2, kItems = 3;

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("{}: {}", path_, cause));
  }

  bool in_group() const { return key_ == "rows" || key_ == "columns"; }
  std::string place() const { return field_.empty() ? key_ : key_ + '.' + field_; }

  // Returns whether the model has a place for one more item.
  bool count_item() { return ++items_ <= group_size_; }
  Index last_item() const { return static_cast<Index>(items_ - 1); }

  void require_unknown() const {
    const bool is_known = key_ == "status" || key_ == "objective" || numbers_ ||
                          (in_group() && (depth_ == kTop || field_ == "name" || field_ == "basis"));
    if (is_known) fail(fmt::format("{} has a value of the wrong type", place()));
  }

  bool skip() const {
    require_unknown();
    return true;
  }

  bool number(double value) {
    if (depth_ == kItems && numbers_) {
      if (count_item()) sink_.take_number(*numbers_, last_item(), value);
      return true;
    }
    if (depth_ != kTop || key_ != "objective") return skip();
    solution_.objective = value;
    return true;
  }

  bool take_basis_status(const std::string& word) {
    const std::optional<BasisStatus> status = parse_basis_word(word);
    if (!status) fail(fmt::format("{}[{}] is {}, no basis status", place(), items_, quote(word)));
    const SolutionArray array = key_ == "rows" ? kRowBasis : kColumnBasis;
    if (count_item()) sink_.take_status(array, last_item(), *status);
    return true;
  }

  bool take_name(const std::string& name) {
    if (count_item()) sink_.take_name(key_ == "rows" ? kRowName : kColumnName, last_item(), name);
    return true;
  }

  const std::string& path_;
  std::optional<ModelSize> size_;
  SolutionSink& sink_;
  Solution solution_;  // its status and objective
  std::int64_t depth_ = 0, items_ = 0, group_size_ = 0;
  std::string key_, field_;
  std::optional<SolutionArray> numbers_;
  std::set<std::string> seen_;
};

class StartStore : public SolutionSink {
 public:
  void take_number(SolutionArray array, Index /*index*/, double value) override {
    if (array == kValue) start.value.push_back(value);
    if (array == kDual) start.dual.push_back(value);
  }
  void take_status(SolutionArray /*array*/, Index /*index*/, BasisStatus /*status*/) override {}
  void take_name(SolutionArray array, Index /*index*/, std::string_view name) override {
    (is_by_row(array) ? start.row_names : start.column_names).emplace_back(name);
  }

  Start start;
};

// Text in memory, or else that of a stream.
class TextBuffer : public std::streambuf {
 public:
  explicit TextBuffer(std::string_view text) {
    char* const first = const_cast<char*>(text.data());  // it is only read
    setg(first, first, first + text.size());
  }
  explicit TextBuffer(InputStream& input) : input_(&input), block_(1 << 18) {}

 private:
  int_type underflow() override {
    const std::size_t count = input_ != nullptr ? input_->read(block_) : 0;
    if (count == 0) return traits_type::eof();
    setg(block_.data(), block_.data(), block_.data() + count);
    return traits_type::to_int_type(block_.front());
  }

  InputStream* input_ = nullptr;
  std::vector<char> block_;
};

bool opens_like_basis(std::string_view text) {
  if (text.starts_with("\xef\xbb\xbf")) text.remove_prefix(3);
  text = trim(text);
  return text.starts_with('*') || is_keyword(text.substr(0, 4), "NAME");
}

void parse(TextBuffer text, SolutionEvents& events) {
  std::istream stream(&text);
  nlohmann::json::sax_parse(stream, &events);
}

void parse(Bytes bytes, const std::string& path, SolutionEvents& events) {
  bytes = narrow_wide_text(decompress(std::move(bytes), path), path);
  parse(TextBuffer(bytes.view()), events);
}

}  // namespace

void SolutionStore::take_number(SolutionArray array, Index /*index*/, double value) {
  // In a range, null is no limit.
  if (std::isnan(value) && (array == kCostLower || array == kSideLower)) value = -kInfinity;
  if (std::isnan(value) && (array == kCostUpper || array == kSideUpper)) value = kInfinity;
  for_each_array(solution, [&]<class T>(SolutionArray each, std::vector<T>& values, const char*) {
    if (each != array) return;
    if (std::is_enum_v<T> && value != 0 && value != 1 && value != 2 && value != 3) {
      throw InputError(fmt::format("{}: iis has {}, which is not 0, 1, 2 or 3", path_, value));
    }
    if (values.empty()) values.reserve(is_by_row(array) ? part_.rows() : part_.columns());
    values.push_back(static_cast<T>(value));
  });
}

void SolutionStore::take_status(SolutionArray array, Index /*index*/, BasisStatus status) {
  (is_by_row(array) ? solution.row_basis : solution.column_basis).push_back(status);
}

void SolutionStore::take_name(SolutionArray array, Index index, std::string_view name) {
  const bool by_row = is_by_row(array);
  const std::vector<std::string>& names = by_row ? part_.row_names : part_.column_names;
  const std::string own =
      names.empty() ? default_name(by_row ? 'r' : 'c', index)
                    : to_valid_utf8(names[index - (by_row ? origin_.row : origin_.column)]);
  if (name == own) return;
  throw InputError(fmt::format("{}: {}.name[{}] is {}, but the model has {} there", path_,
                               by_row ? "rows" : "columns", index, quote(name), quote(own)));
}

Solution stream_solution(InputStream& input, const std::string& path, Index rows, Index columns,
                         SolutionSink& sink) {
  constexpr std::size_t kFront = 1024;  // enough to tell an archive, or the zeros of UTF-16
  SolutionEvents events(path, ModelSize{rows, columns}, sink);
  const std::string_view front = input.peek(kFront).substr(0, kFront);
  refuse_other_archives(front, path);
  if (front.find('\0') == std::string_view::npos) {
    parse(TextBuffer(input), events);
  } else {
    parse(input.take_all(), path, events);
  }
  return events.finish();
}

Solution parse_solution(Bytes bytes, const std::string& path, const Model& model) {
  SolutionStore store(path, model, {});
  SolutionEvents events(path, ModelSize{model.rows(), model.columns()}, store);
  parse(std::move(bytes), path, events);
  const Solution head = events.finish();
  store.solution.status = head.status;
  store.solution.objective = head.objective;
  return std::move(store.solution);
}

Solution read_solution(const std::string& path, const Model& model) {
  return parse_solution(Bytes::load(path), path, model);
}

StartFile read_start_file(const std::string& path) {
  StartStore store;
  SolutionEvents events(path, std::nullopt, store);
  Bytes bytes = narrow_wide_text(decompress(Bytes::load(path), path), path);
  if (opens_like_basis(bytes.view())) {
    return {read_basis(Source(decode_text(std::move(bytes), path), path, 1)), std::nullopt};
  }
  parse(TextBuffer(bytes.view()), events);
  const Start& start = store.start;
  const auto fail = [&](const std::string& cause) { throw InputError(path + ": " + cause); };
  if (!events.has_column_names()) fail("columns.name is missing");
  if (start.value.empty() && start.dual.empty() && !start.column_names.empty()) {
    fail("it has neither columns.value nor rows.dual to start from");
  }
  const auto require = [&](const std::vector<double>& numbers, std::size_t names,
                           const char* what) {
    if (numbers.empty() || numbers.size() == names) return;
    fail(fmt::format("{} has {} entries for {} names", what, numbers.size(), names));
  };
  require(start.value, start.column_names.size(), "columns.value");
  require(start.dual, start.row_names.size(), "rows.dual");
  return {std::move(store.start), events.status()};
}

Start read_start(const std::string& path) { return read_start_file(path).start; }

}  // namespace ritzlp
