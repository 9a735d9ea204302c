#include "checkpoint/file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <utility>

#include "checkpoint/hash.hpp"
#include "io/atomic_file.hpp"
#include "io/descriptor.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp::checkpoint {
namespace {

constexpr std::uint64_t kMagic = 0x4b43504c5a544952;  // "RITZLPCK"
constexpr std::uint64_t kVersion = 2;
constexpr std::size_t kWord = 8;
// By their number in the file, which must outlast any change to the enumeration.
constexpr std::array kPreconditioners = {Preconditioner::kCcf, Preconditioner::kSplitting,
                                         Preconditioner::kCholesky};

// The file between its version and its checksum, for writing and for reading.
template <class Saved, class Transfer>
void for_each_part(Saved& state, Transfer& transfer, std::uint64_t version) {
  const auto each = [&](auto&... parts) { (transfer(parts), ...); };
  auto& course = state.course;
  auto& point = state.iterate;
  each(state.model_hash, state.best.x, state.best.y);
  each(state.form_hash, state.presolved, course.ranks, course.cg_iterations, course.first_gap);
  each(course.plan.preconditioner, course.plan.eta, course.plan.drop, course.plan.budget);
  each(state.iterations, point.x, point.z, point.w, point.v, point.y);
  if (version < 2) return;
  for (auto& record : state.iterations) for_each_work_field(record, transfer);
  each(state.decisions, course.plan.predicted, course.plan.overruled);
}

class Writer {
 public:
  explicit Writer(std::ostream& stream) : stream_(stream) {}

  std::uint64_t checksum() const { return hasher_.value(); }

  void operator()(std::integral auto value) {
    const auto word = static_cast<std::int64_t>(value);
    put(&word, kWord);
  }
  void operator()(double value) { put(&value, kWord); }
  void operator()(Preconditioner preconditioner) {
    (*this)(std::ranges::find(kPreconditioners, preconditioner) - kPreconditioners.begin());
  }
  void operator()(const std::optional<Spectrum>& ritz) {
    (*this)(ritz.has_value());
    (*this)(ritz.value_or(Spectrum{}).min);
    (*this)(ritz.value_or(Spectrum{}).max);
  }
  void operator()(const std::optional<double>& value) {
    (*this)(value.has_value());
    (*this)(value.value_or(0));
  }
  void operator()(const std::vector<DecisionRecord>& decisions) {
    (*this)(decisions.size());
    for (const DecisionRecord& decision : decisions) for_each_decision_field(decision, *this);
  }
  void operator()(const std::string& text) {
    (*this)(text.size());
    put(text.data(), text.size());
  }
  void operator()(const std::vector<double>& values) {
    (*this)(values.size());
    put(values.data(), values.size() * kWord);
  }
  void operator()(const std::vector<IterationRecord>& records) {
    (*this)(records.size());
    for (const IterationRecord& record : records) for_each_field(record, *this);
  }

 private:
  void put(const void* data, std::size_t bytes) {
    hasher_.add(data, bytes);
    stream_.write(static_cast<const char*>(data), static_cast<std::streamsize>(bytes));
  }

  std::ostream& stream_;
  Hasher hasher_;
};

// Trusts no count: it allocates nothing that the rest of the file could not fill.
class Reader {
 public:
  Reader(std::string path, std::uint64_t bytes)
      : path_(std::move(path)), stream_(path_, std::ios::binary), left_(bytes) {
    if (!stream_) throw InputError(path_ + ": cannot open: " + describe_errno(errno));
  }

  std::uint64_t checksum() const { return hasher_.value(); }
  std::uint64_t left() const { return left_; }

  void require(bool holds, const char* flaw) const {
    if (holds) return;
    throw InputError(
        fmt::format("{}: damaged checkpoint: {}; remove it to start afresh", path_, flaw));
  }

  std::uint64_t word() {
    std::uint64_t value = 0;
    get(&value, kWord);
    return value;
  }

  template <std::integral Integer>
  void operator()(Integer& value) {
    const std::uint64_t saved = word();
    value = static_cast<Integer>(saved);
    require(static_cast<std::uint64_t>(value) == saved, "a number is out of range");
  }
  void operator()(double& value) { get(&value, kWord); }
  void operator()(Preconditioner& preconditioner) {
    const std::uint64_t number = word();
    require(number < kPreconditioners.size(), "a number is out of range");
    preconditioner = kPreconditioners[number];
  }
  void operator()(std::optional<Spectrum>& ritz) {
    bool known = false;
    Spectrum spectrum;
    (*this)(known);
    (*this)(spectrum.min);
    (*this)(spectrum.max);
    if (known) ritz = spectrum;
  }
  void operator()(std::optional<double>& value) {
    bool known = false;
    double saved = 0;
    (*this)(known);
    (*this)(saved);
    if (known) value = saved;
  }
  void operator()(std::vector<DecisionRecord>& decisions) {
    for (std::uint64_t k = count(kWord); k > 0; --k) {
      for_each_decision_field(decisions.emplace_back(), *this);
    }
  }
  void operator()(std::string& text) {
    text.resize(count(1));
    get(text.data(), text.size());
  }
  void operator()(std::vector<double>& values) {
    values.resize(count(kWord));
    get(values.data(), values.size() * kWord);
  }
  void operator()(std::vector<IterationRecord>& records) {
    for (std::uint64_t k = count(kWord); k > 0; --k) for_each_field(records.emplace_back(), *this);
  }

 private:
  std::uint64_t count(std::size_t bytes_each) {
    const std::uint64_t items = word();
    require(items <= left_ / bytes_each, "it ends too soon");
    return items;
  }

  void get(void* data, std::size_t bytes) {
    require(bytes <= left_, "it ends too soon");
    if (!stream_.read(static_cast<char*>(data), static_cast<std::streamsize>(bytes))) {
      throw InputError(path_ + ": cannot read: " + describe_errno(errno));
    }
    hasher_.add(data, bytes);
    left_ -= bytes;
  }

  std::string path_;
  std::ifstream stream_;
  std::uint64_t left_;
  Hasher hasher_;
};

// What the solver relies on, and a checksum cannot promise of a file from another program.
bool is_consistent(const State& state) {
  const WholeIterate& point = state.iterate;
  for (const auto* values : {&point.z, &point.w, &point.v}) {
    if (values->size() != point.x.size()) return false;
  }
  for (const auto* values : {&point.x, &point.z, &point.w, &point.v, &point.y}) {
    if (!std::ranges::all_of(*values, [](double value) { return std::isfinite(value); })) {
      return false;
    }
  }
  const Course& course = state.course;
  return course.ranks > 0 && course.plan.drop >= 0 && course.plan.budget > 0;
}

// Version 1 marks an overruled plan by an infinite budget, and has its decisions only as notes.
void migrate_from_version_1(State& state) {
  state.course.plan.overruled = std::isinf(state.course.plan.budget);
  for (const IterationRecord& record : state.iterations) {
    if (record.note.empty()) continue;
    state.decisions.push_back({record.iteration, false, record.note, std::nullopt});
  }
}

}  // namespace

void write(const std::string& path, const State& state) {
  write_atomically(path, [&](std::ostream& stream) {
    Writer writer(stream);
    writer(kMagic);
    writer(kVersion);
    for_each_part(state, writer, kVersion);
    writer(writer.checksum());
  });
}

std::optional<State> read(const std::string& path) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (status.type() == fs::file_type::not_found) return std::nullopt;
  if (error) throw InputError(path + ": cannot open: " + error.message());
  if (!fs::is_regular_file(status)) throw InputError(path + ": a checkpoint must be a plain file");

  Reader reader(path, fs::file_size(path));
  if (reader.word() != kMagic) throw InputError(path + ": not a checkpoint, or a damaged one");
  const std::uint64_t version = reader.word();
  if (version == 0 || version > kVersion) {
    throw InputError(fmt::format("{}: checkpoint of version {}: from a later release, or damaged",
                                 path, version));
  }
  State state;
  for_each_part(state, reader, version);
  if (version == 1) migrate_from_version_1(state);
  const std::uint64_t checksum = reader.checksum();
  reader.require(reader.word() == checksum, "the checksum differs");
  reader.require(reader.left() == 0, "it goes on after its end");
  reader.require(is_consistent(state), "its parts disagree");
  return state;
}

}  // namespace ritzlp::checkpoint
