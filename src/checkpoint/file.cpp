// The layout of a checkpoint, in format 4.
//
// Every number takes 8 bytes, little-endian. An integer is two's complement, a real is an IEEE
// double, a flag is the integer 0 or 1, and a hash is as hash.hpp defines it. A vector is a count
// and that many reals, a text is a count and that many bytes, and an optional is a flag that says
// whether it is known, and a real.
//
//   magic            8 bytes     "RITZLPCK"
//   version          integer     4
//   in blocks        flag        the form was presolved in blocks, one on each rank
//   model hash       hash
//   values, duals    2 vectors   the best point so far, by column and by row of the user's model
//   form hash        hash        of the presolved, scaled standard form; the rest holds only for it
//   presolved        flag
//   ranks            integer     of the run that saved
//   CG iterations    integer     of all runs
//   first gap        real        the starting point's complementarity
//   preconditioner   integer     for the next iteration: 0 CCF, 1 splitting, 2 Cholesky
//   eta              integer     CCF's fill
//   drop             real        CCF's drop tolerance
//   budget           real        the work on one rank after which the switch rule is asked again
//   iterations       a count, and that many records
//   x, z, w, v       4 vectors   by column of the form: the value, the lower bound's dual, the
//                                distance to the upper bound, and its dual; 0 where there is none
//   y                vector      by row of the form
//   work             for each record: drop (real), complete (flag), solver_work (real) and
//                    predicted_work (optional)
//   decisions        a count, and for each: iteration (integer), mid_iteration (flag), reason
//   (text)
//                    and predicted_work (optional)
//   prediction       real        the plan's predicted work
//   overruled        flag        the rule may not return to an earlier plan
//   checksum         hash        of all bytes before it
//
// A record has these fields of an iteration in the JSON record:
//
//   iteration                                                                         integer
//   primal_objective, dual_objective, primal_residual, dual_residual, mu              reals
//   primal_step, dual_step                                                            reals
//   preconditioner, eta, cg_iterations                                                integers
//   whether the Ritz values are known                                                 flag
//   ritz_min, ritz_max                                                                reals
//   factor_nonzeros, basis_exchanges                                                  integers
//   work, seconds                                                                     reals
//   note                                                                              text
//
// A form in blocks lists the rows and columns that rank 0 owns, then rank 1's, and so on. Its hash
// is the hash of the blocks' hashes.
//
// The earlier formats lack the flag "in blocks": a file of format 3 is in blocks, and one of format
// 1 or 2 is not. Format 1 also lacks the fields from "work" to "overruled".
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
#include "io/text/atomic_file.hpp"
#include "io/text/descriptor.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp::checkpoint {
namespace {

constexpr std::uint64_t kMagic = 0x4b43504c5a544952;  // "RITZLPCK"
constexpr std::uint64_t kVersion = 4;
constexpr std::size_t kWord = 8;
// By their number in the file, which must outlast any change to the enumeration.
constexpr std::array kPreconditioners = {Preconditioner::kCcf, Preconditioner::kSplitting,
                                         Preconditioner::kCholesky};

// The file between its header and its checksum, for writing and for reading.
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
  Writer(std::ostream& stream, const Continuation& rest) : stream_(stream), rest_(rest) {}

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
    (*this)(std::ssize(values) + rest_.length[vectors_]);
    put(values.data(), values.size() * kWord);
    rest_.pour(vectors_++, [&](std::string_view bytes) { put(bytes.data(), bytes.size()); });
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
  const Continuation& rest_;
  int vectors_ = 0;
  Hasher hasher_;
};

// Trusts no count: it allocates nothing that the rest of the file could not fill.
class Reader {
 public:
  Reader(std::string path, std::uint64_t bytes, const Take& take)
      : path_(std::move(path)), stream_(path_, std::ios::binary), left_(bytes), take_(take) {
    if (!stream_) throw InputError(path_ + ": cannot open: " + describe_errno(errno));
  }

  std::uint64_t checksum() const { return hasher_.value(); }
  std::uint64_t left() const { return left_; }
  // The iterate is finite, and its vectors by column are equally long.
  bool is_sound() const { return sound_; }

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
    constexpr Offset kPiece = 1 << 16;
    const auto length = static_cast<Offset>(count(kWord));
    const bool is_iterate = vectors_ >= kIterateX;
    if (vectors_ == kIterateX) columns_ = length;
    if (is_iterate && vectors_ < kIterateY && length != columns_) sound_ = false;
    std::vector<double> local;
    for (Offset first = 0; first < length; first += kPiece) {
      local.resize(std::min(kPiece, length - first));
      get(local.data(), local.size() * kWord);
      if (is_iterate &&
          !std::ranges::all_of(local, [](double value) { return std::isfinite(value); })) {
        sound_ = false;
      }
      if (take_) {
        take_(vectors_, length, first, local);
      } else {
        values.insert(values.end(), local.begin(), local.end());
      }
    }
    ++vectors_;
  }
  void operator()(std::vector<IterationRecord>& records) {
    for (std::uint64_t k = count(kWord); k > 0; --k) for_each_field(records.emplace_back(), *this);
  }

 private:
  static constexpr int kIterateX = 2, kIterateY = 6;  // among the long vectors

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
  const Take& take_;
  int vectors_ = 0;
  Offset columns_ = 0;
  bool sound_ = true;
  Hasher hasher_;
};

// Reads the file up to the model's hash, and returns the version.
std::uint64_t read_header(Reader& reader, const std::string& path, State& state) {
  if (reader.word() != kMagic) throw InputError(path + ": not a checkpoint, or a damaged one");
  const std::uint64_t version = reader.word();
  if (version == 0 || version > kVersion) {
    throw InputError(fmt::format("{}: checkpoint of version {}: from a later release, or damaged",
                                 path, version));
  }
  state.in_blocks = version == 3;
  if (version >= 4) reader(state.in_blocks);
  return version;
}

// What the solver relies on, and a checksum cannot promise of a file from another program.
bool is_consistent(const Course& course) {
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

void write(const std::string& path, const State& state, const Continuation& rest) {
  write_atomically(path, [&](std::ostream& stream) {
    Writer writer(stream, rest);
    writer(kMagic);
    writer(kVersion);
    writer(state.in_blocks);
    for_each_part(state, writer, kVersion);
    writer(writer.checksum());
  });
}

std::optional<State> read(const std::string& path, const Take& take) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (status.type() == fs::file_type::not_found) return std::nullopt;
  if (error) throw InputError(path + ": cannot open: " + error.message());
  if (!fs::is_regular_file(status)) throw InputError(path + ": a checkpoint must be a plain file");

  Reader reader(path, fs::file_size(path), take);
  State state;
  const std::uint64_t version = read_header(reader, path, state);
  for_each_part(state, reader, version);
  if (version == 1) migrate_from_version_1(state);
  const std::uint64_t checksum = reader.checksum();
  reader.require(reader.word() == checksum, "the checksum differs");
  reader.require(reader.left() == 0, "it goes on after its end");
  reader.require(reader.is_sound() && is_consistent(state.course), "its parts disagree");
  return state;
}

bool is_of_a_whole_form(const std::string& path) {
  std::error_code error;
  const std::uint64_t bytes = std::filesystem::file_size(path, error);
  if (error) return false;  // also if it is no plain file
  try {
    const Take none;
    Reader reader(path, bytes, none);
    State state;
    read_header(reader, path, state);
    return !state.in_blocks;
  } catch (const InputError&) {
    return false;  // read() reports the flaw
  }
}

}  // namespace ritzlp::checkpoint
