#include "parallel_io/model_file.hpp"

#include <new>
#include <utility>

#include "comm/lending.hpp"
#include "io/readers.hpp"
#include "io/text/decompress.hpp"
#include "io/text/encoding.hpp"
#include "parallel_io/lp/lp_in_pieces.hpp"
#include "parallel_io/mps/mps_in_pieces.hpp"

namespace ritzlp {
namespace {

// Rank 0 can read while MPI starts, and all ranks only afterwards. They must make up for that.
bool repays_spreading(InputStream& input, int ranks) {
  constexpr double kReadDuringStart = 16 << 20;
  // A rough figure for all ranks' work over one's, with that of moving the parts afterwards.
  constexpr double kWorkInPieces = 1.8;
  const auto least = static_cast<std::size_t>(kReadDuringStart / (1 - kWorkInPieces / ranks));
  return (input.size() ? *input.size() : input.peek(least).size()) >= least;
}

// Zeros are a sign of UTF-16 or UTF-32.
Format format_of(InputStream& input) {
  constexpr std::size_t kFront = 64 << 10;
  const std::string_view front = input.peek(kFront).substr(0, kFront);
  refuse_other_archives(front, input.name());
  if (front.find('\0') != std::string_view::npos) return Format::kOther;
  Bytes lines = normalize_text(Bytes(front.substr(0, whole_lines(front))), input.name());
  const Source source(std::move(lines), input.name(), 1);
  if (opens_like_lp(source)) return Format::kLp;
  return opens_like_mps(source) ? Format::kMps : Format::kOther;
}

}  // namespace

void ModelFile::open(const std::string& path, const ReadOptions& options, int ranks,
                     bool all_ranks) {
  try {
    auto input = std::make_unique<InputStream>(path);
    if (ranks > 1 && (all_ranks || repays_spreading(*input, ranks))) {
      format_ = format_of(*input);
    }
    if (format_ != Format::kOther) {
      unread_ = std::move(input);
    } else {
      whole_ = {parse_unpacked_model(input->take_all(), input->name(), options)};
    }
  } catch (const std::bad_alloc&) {
    throw InputError(path + ": the model does not fit in memory");
  }
}

ModelPart ModelFile::read(Team& team, const ReadOptions& options) {
  if (const Format format = team.ask_root([&] { return format_; }); format != Format::kOther) {
    TextPieces pieces(team, std::move(unread_));
    return (format == Format::kLp ? read_lp_in_pieces : read_mps_in_pieces)(team, pieces, options);
  }
  team.broadcast(whole_.name);
  team.broadcast(whole_.sense);
  team.broadcast(whole_.offset);
  return std::move(whole_);
}

ModelPart read_part(Team& team, const std::string& path, ReadOptions options, bool all_ranks) {
  ModelFile file;
  {
    const Lending lending(team);
    team.on_root([&] { file.open(path, options, team.size(), all_ranks); });
  }
  team.broadcast(options.relax);
  return file.read(team, options);
}

}  // namespace ritzlp
