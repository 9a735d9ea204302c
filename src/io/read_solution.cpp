#include <fmt/core.h>

#include <limits>
#include <nlohmann/json.hpp>
#include <set>

#include "io/decompress.hpp"
#include "io/encoding.hpp"
#include "io/readers.hpp"
#include "model/basis_status.hpp"

namespace ritzlp {
namespace {

// Fills a Solution from the parser's events, without a tree in between. Unknown keys are skipped.
// With a model, the names and lengths must be its own. Without one, the names are kept.
class SolutionEvents : public nlohmann::json_sax<nlohmann::json> {
 public:
  SolutionEvents(const std::string& path, const Model* model) : path_(path), model_(model) {}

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
    numbers_ = numbers_of_field();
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
    if (--depth_ != kGroup || !in_group() || model_ == nullptr) return true;
    const bool is_given = items_ > 0 && (numbers_ != nullptr || field_ == "basis");
    if ((field_ == "name" || is_given) && items_ != group_size()) {
      fail(fmt::format("{} has {} entries, but the model has {} {}", place(), items_, group_size(),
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

  Start finish_start() {
    if (!seen_.contains("columns.name")) fail("columns.name is missing");
    if (solution_.value.empty() && solution_.dual.empty() && !start_.column_names.empty()) {
      fail("it has neither columns.value nor rows.dual to start from");
    }
    const auto require = [&](const std::vector<double>& numbers, std::size_t names,
                             const char* what) {
      if (numbers.empty() || numbers.size() == names) return;
      fail(fmt::format("{} has {} entries for {} names", what, numbers.size(), names));
    };
    require(solution_.value, start_.column_names.size(), "columns.value");
    require(solution_.dual, start_.row_names.size(), "rows.dual");
    start_.value = std::move(solution_.value);
    start_.dual = std::move(solution_.dual);
    return std::move(start_);
  }

 private:
  // Depths: inside the file's object, inside "rows" or "columns", inside one of their arrays.
  static constexpr int kTop = 1, kGroup = 2, kItems = 3;

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("{}: {}", path_, cause));
  }

  bool in_group() const { return key_ == "rows" || key_ == "columns"; }
  Index group_size() const { return key_ == "rows" ? model_->rows() : model_->columns(); }
  std::string place() const { return field_.empty() ? key_ : key_ + '.' + field_; }

  std::vector<double>* numbers_of_field() {
    const std::string name = place();
    if (field_.empty()) return nullptr;
    if (name == "columns.value") return &solution_.value;
    if (name == "columns.reduced_cost") return &solution_.reduced_cost;
    if (name == "columns.ray") return &solution_.column_ray;
    if (name == "rows.activity") return &solution_.activity;
    if (name == "rows.dual") return &solution_.dual;
    if (name == "rows.ray") return &solution_.row_ray;
    return nullptr;
  }

  void require_unknown() const {
    const bool is_known = key_ == "status" || key_ == "objective" || numbers_ != nullptr ||
                          (in_group() && (depth_ == kTop || field_ == "name" || field_ == "basis"));
    if (is_known) fail(fmt::format("{} has a value of the wrong type", place()));
  }

  bool skip() const {
    require_unknown();
    return true;
  }

  bool number(double value) {
    if (depth_ == kItems && numbers_ != nullptr) {
      numbers_->push_back(value);
      ++items_;
      return true;
    }
    if (depth_ != kTop || key_ != "objective") return skip();
    solution_.objective = value;
    return true;
  }

  bool take_basis_status(const std::string& word) {
    const std::optional<BasisStatus> status = parse_basis_word(word);
    if (!status) fail(fmt::format("{}[{}] is {}, no basis status", place(), items_, quote(word)));
    (key_ == "rows" ? solution_.row_basis : solution_.column_basis).push_back(*status);
    ++items_;
    return true;
  }

  bool take_name(const std::string& name) {
    if (model_ == nullptr) {
      (key_ == "rows" ? start_.row_names : start_.column_names).push_back(name);
      return true;
    }
    if (++items_ > group_size()) return true;
    const auto k = static_cast<Index>(items_ - 1);
    const std::string own =
        to_valid_utf8(key_ == "rows" ? model_->row_name(k) : model_->column_name(k));
    if (name == own) return true;
    fail(fmt::format("{}[{}] is {}, but the model has {} there", place(), k, quote(name),
                     quote(own)));
  }

  const std::string& path_;
  const Model* model_;
  Solution solution_;
  Start start_;
  std::int64_t depth_ = 0, items_ = 0;
  std::string key_, field_;
  std::vector<double>* numbers_ = nullptr;
  std::set<std::string> seen_;
};

void parse(Bytes bytes, const std::string& path, SolutionEvents& events) {
  bytes = narrow_wide_text(decompress(std::move(bytes), path), path);
  const std::string_view text = bytes.view();
  nlohmann::json::sax_parse(text.data(), text.data() + text.size(), &events);
}

}  // namespace

Solution parse_solution(Bytes bytes, const std::string& path, const Model& model) {
  SolutionEvents events(path, &model);
  parse(std::move(bytes), path, events);
  return events.finish();
}

Solution read_solution(const std::string& path, const Model& model) {
  return parse_solution(Bytes::load(path), path, model);
}

Start read_start(const std::string& path) {
  SolutionEvents events(path, nullptr);
  parse(Bytes::load(path), path, events);
  return events.finish_start();
}

}  // namespace ritzlp
