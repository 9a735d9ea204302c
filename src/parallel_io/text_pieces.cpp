#include "parallel_io/text_pieces.hpp"

#include <algorithm>
#include <utility>

#include "io/text/encoding.hpp"
#include "parallel_io/seen_by_all.hpp"

namespace ritzlp {
namespace {

// A piece and its records should stay in the cache, and a round must not burden rank 0's memory.
constexpr std::size_t kLargestPiece = 512 << 10, kSmallestPiece = 32 << 10, kRoundBytes = 16 << 20;
// Parsing a piece takes about as long as reading this many from a stream. Rank 0's own piece is
// less by that.
constexpr std::size_t kReadsPerParse = 8;

}  // namespace

TextPieces::TextPieces(Team& team, std::unique_ptr<InputStream> input, std::size_t piece_bytes)
    : team_(team), piece_bytes_(piece_bytes) {
  if (team.is_root()) {
    path_ = input->name();
    size_ = input->size().value_or(0);
    keeps_pieces_ = !input->is_repeatable();
  }
  team.broadcast(path_);
  team.broadcast(size_);
  team.broadcast(keeps_pieces_);
  if (piece_bytes_ == 0) {
    piece_bytes_ = std::clamp(kRoundBytes / team.size(), kSmallestPiece, kLargestPiece);
  }
  if (size_ > 0 && is_seen_by_all(team, path_, R_OK)) {
    team.together([&] { shared_.emplace(path_, size_); });
  } else if (team.is_root()) {
    start(std::move(input));
  }
}

std::optional<Bytes> TextPieces::read_own() {
  team_.stop_if_asked();
  if (round_start_ >= size_) return std::nullopt;
  const std::size_t ranks = team_.size(),
                    round = std::min(piece_bytes_ * ranks, size_ - round_start_);
  const auto cut_before = [&](std::size_t rank) { return round_start_ + round * rank / ranks; };
  Bytes text;
  team_.together([&] {
    text = shared_.value().lines(cut_before(team_.rank()), cut_before(team_.rank() + 1));
  });
  round_start_ += round;
  return text;
}

void TextPieces::start(std::unique_ptr<InputStream> input) {
  input->watch([this] {
    if (const std::optional<Status> status = team_.wants_stop()) throw Stopped{*status};
  });
  block_.reset();
  blocks_ = std::make_unique<LineBlocks>(std::move(input), piece_bytes_ * team_.size());
}

void TextPieces::read_ahead() {
  if (block_ || failure_ || stop_) return;
  try {
    block_ = blocks_->next();
  } catch (const Stopped& stopped) {
    stop_ = stopped.status;
  } catch (const std::exception&) {
    failure_ = std::current_exception();
  }
}

// Where in the block each rank's piece starts, and where the last one ends.
std::vector<std::size_t> TextPieces::cut(std::string_view block) const {
  const std::size_t ranks = team_.size();
  const std::size_t root_share =
      kReadsPerParse - (blocks_->is_mapped() ? 0 : std::min(ranks, kReadsPerParse));
  const std::size_t shares = root_share + (ranks - 1) * kReadsPerParse;
  std::vector<std::size_t> cuts{0};
  for (std::size_t rank = 1; rank < ranks; ++rank) {
    const std::size_t aim = block.size() * (root_share + (rank - 1) * kReadsPerParse) / shares;
    cuts.push_back(cuts.back() + whole_lines(block.substr(cuts.back(), aim - cuts.back())));
  }
  cuts.push_back(block.size());
  return cuts;
}

std::optional<Bytes> TextPieces::deal() {
  std::vector<std::size_t> cuts;
  std::string_view block;
  team_.on_root([&] {
    read_ahead();
    if (failure_) std::rethrow_exception(failure_);
    block = std::exchange(block_, std::nullopt).value_or("");
    cuts = cut(block);
  });
  team_.broadcast(stop_);
  if (stop_) throw Stopped{*stop_};
  team_.stop_if_asked();
  team_.broadcast(cuts);
  if (cuts.back() == 0) return std::nullopt;

  const auto size_of = [&](int rank) { return cuts[rank + 1] - cuts[rank]; };
  const std::size_t size = size_of(team_.rank());
  Bytes text;
  if (!team_.is_root()) {
    team_.receive_bytes(text.prepare(size).data(), size, 0);
    text.commit(size);
    return text;
  }
  for (int rank = 1; rank < team_.size(); ++rank) {
    team_.send_bytes(block.data() + cuts[rank], size_of(rank), rank);
  }
  text.append(block.substr(0, size));
  return text;
}

std::unique_ptr<Source> TextPieces::decode(Bytes text) {
  struct Count {
    Line line_ends, last_line, line_of_zero;  // the last two are 0 if there is none
  } own{};
  if (!is_plain_text(text.view())) {
    const std::string_view raw = text.view();
    if (const std::size_t zero = raw.find('\0'); zero != std::string_view::npos) {
      own.line_of_zero = line_number(raw, raw.data() + zero);
    } else {
      text = normalize_text(std::move(text), path_);
    }
  }
  if (const std::string_view lines = text.view(); !lines.empty()) {
    own.last_line = line_number(lines, &lines.back());
    own.line_ends = own.last_line - 1 + ends_line(&lines.back());
  }
  Line first_line = 0;
  const std::vector<Count> counts = team_.gather_all(own);
  for (int rank = 0; rank < team_.size(); ++rank) {
    const Count& count = counts[rank];
    if (count.line_of_zero > 0) refuse_zero(next_line_ - 1 + count.line_of_zero);
    if (rank == team_.rank()) first_line = next_line_;
    if (count.last_line > 0) last_line_ = next_line_ - 1 + count.last_line;
    next_line_ += count.line_ends;
  }
  return std::make_unique<Source>(std::move(text), path_, first_line);
}

// The zero may come from damage to an archive, which is then the better message.
void TextPieces::refuse_zero(Line line) {
  if (!shared_ && team_.ask_root([&] { return blocks_->input().is_packed(); })) {
    while (deal()) continue;
  }
  team_.together([&] { throw InputError(message_at(path_, line, kZeroByte)); });
  __builtin_unreachable();
}

const Source* TextPieces::next() {
  if (next_kept_ < pieces_.size() && keeps_pieces_) {
    team_.stop_if_asked();
    return pieces_[next_kept_++].get();
  }
  if (!keeps_pieces_) pieces_.clear();
  std::optional<Bytes> text = shared_ ? read_own() : deal();
  if (!text) return nullptr;
  pieces_.push_back(decode(std::move(*text)));
  next_kept_ = pieces_.size();
  if (keeps_pieces_) team_.together([&] { require_text_fits(next_kept_ * piece_bytes_, path_); });
  if (blocks_) read_ahead();
  return pieces_.back().get();
}

void TextPieces::rewind() {
  next_kept_ = 0;
  if (keeps_pieces_) return;
  next_line_ = last_line_ = 1;
  round_start_ = 0;
  if (!shared_) team_.on_root([&] { start(std::make_unique<InputStream>(path_)); });
}

}  // namespace ritzlp
