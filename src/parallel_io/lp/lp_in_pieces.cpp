// A statement may run on over many lines, so a piece cannot be parsed without the handover of the
// piece before it. Each rank therefore first guesses its own handover from its last lines, and then
// parses its piece from its neighbour's guess. The pieces up to the first whose guess proves wrong
// are accepted, and the later ones are parsed again in the next step. Most rounds take one step.
#include "parallel_io/lp/lp_in_pieces.hpp"

#include <algorithm>
#include <utility>

#include "io/lp/lp_queue.hpp"
#include "io/readers.hpp"
#include "parallel_io/lp/lp_handover.hpp"
#include "parallel_io/lp/lp_parts.hpp"

namespace ritzlp {
namespace lp {
namespace {

// A longer handover would be copied and scanned again for every piece.
constexpr std::size_t kLongestRest = 1 << 20;
// The moments of one piece: more than it can have characters.
constexpr Moment kMomentsAPiece = Moment{1} << 36;

struct Outcome {
  enum End { kEmpty, kAsGuessed, kUnforeseen, kFault, kUnreachableRow, kNeedsWholeText };
  End end = kEmpty;
  Line last_row = 0;  // the line of the last row that the piece opens
};

// One rank's parse of one piece.
struct Attempt {
  Attempt(const Handover& from, std::string_view piece, const std::string& path, Moment origin)
      : source(joined(from.rest, piece), path, from.line), records(source, origin) {}

  static Bytes joined(std::string_view rest, std::string_view piece) {
    Bytes text(rest);
    text.append(piece);
    return text;
  }

  Source source;
  Records records;
  Warnings warnings;
  Outcome outcome;
  std::string result;  // the packed handover, or the message of the fault
};

class Reading {
 public:
  Reading(Team& team, TextPieces& pieces, bool relax)
      : team_(team),
        pieces_(pieces),
        relax_(relax),
        findings_(team, pieces.path()),
        parts_(team, findings_) {}

  ModelPart read(std::vector<std::string>& warnings) {
    // Damage to the file comes before any fault in its lines, so all pieces are read.
    while (const Source* piece = pieces_.next()) {
      for (int first = 0; first < team_.size() && goes_on();) first = step(*piece, first, true);
    }
    if (goes_on()) step(Source(Bytes(), pieces_.path(), 1), team_.size() - 1, false);
    ModelPart part;
    parts_.finish_columns(part);
    if (!fault_.empty()) team_.together([&] { throw InputError(fault_); });
    parts_.finish_rows(part);
    part.sense = known_.state.sense;
    part.offset = known_.state.offset;
    warnings = findings_.warnings();
    return part;
  }

 private:
  bool goes_on() const { return fault_.empty() && known_.state.phase != Phase::kDone; }

  // The pieces of the ranks before `first` are accepted. Returns the same for the next step.
  int step(const Source& piece, int first, bool more_follows) {
    const int me = team_.rank();
    const bool has_text = me >= first && (!piece.text().empty() || !more_follows);
    const std::string guess =
        has_text && more_follows ? guess_handover(piece, known_.state, relax_) : "";
    const std::optional<Handover> from = receive(has_text, guess);
    const Moment origin = kMomentsAPiece * (steps_++ * team_.size() + me);
    std::optional<Attempt> attempt;
    team_.together([&] {
      if (!has_text || !from) return;
      parse_piece(attempt.emplace(*from, piece.text(), pieces_.path(), origin), *from,
                  more_follows);
      if (attempt->outcome.end == Outcome::kUnforeseen && attempt->result == guess) {
        attempt->outcome.end = Outcome::kAsGuessed;
      }
    });

    const std::vector<Outcome> outcomes = team_.gather_all(attempt ? attempt->outcome : Outcome{});
    int last = -1, next = first;  // the last accepted piece with text, and the first that is not
    while (next < team_.size() && (last < 0 || outcomes[last].end == Outcome::kAsGuessed)) {
      if (outcomes[next].end != Outcome::kEmpty) last = next;
      last_row_ = std::max(last_row_, outcomes[next++].last_row);
    }
    if (last < 0) return next;
    if (me > last) attempt.reset();
    if (attempt) findings_.take(attempt->warnings, attempt->source, origin);
    const Records none(piece, origin);
    if (!parts_.add(attempt ? attempt->records : none)) {
      fault_ = message_at(pieces_.path(), known_.line, kTooManyNames);
      return next;
    }
    std::string result = attempt ? std::move(attempt->result) : "";
    team_.broadcast(result, last);
    conclude(outcomes[last].end, std::move(result));
    return next;
  }

  // Collective. The handover to this rank's piece: the guess of the nearest piece with text before
  // it, or the known one if there is none.
  std::optional<Handover> receive(bool has_text, const std::string& guess) {
    // A mark tells a piece without a guess from one without text.
    const std::string own = has_text ? '.' + guess : "";
    const Ranges ranges(team_, std::ssize(own));
    std::string all(ranges.total(), '\0');
    join_bytes(team_, ranges, own.data(), all.data(), 1);
    const Offset end = ranges.begin(team_.rank());
    if (end == 0) return known_;
    const Offset begin = ranges.begin(ranges.rank_of(end - 1)) + 1;
    if (begin == end) return std::nullopt;
    return Handover::unpack(std::string_view(all).substr(begin, end - begin));
  }

  // Not collective.
  void parse_piece(Attempt& attempt, Handover from, bool more_follows) const {
    const Source& source = attempt.source;
    Outcome& outcome = attempt.outcome;
    try {
      const Mark end =
          parse_queued(source, {source.begin() + from.first, from.starts_line}, more_follows,
                       relax_, from.state, attempt.records, attempt.warnings);
      const Handover left = Handover::at(source, end, std::move(from.state));
      outcome.end =
          left.rest.size() > kLongestRest ? Outcome::kNeedsWholeText : Outcome::kUnforeseen;
      if (outcome.end == Outcome::kUnforeseen) attempt.result = left.pack();
    } catch (const InputError& error) {
      outcome.end = Outcome::kFault;
      attempt.result = error.what();
    } catch (const UnreachableRow&) {
      outcome.end = Outcome::kUnreachableRow;
    } catch (const NeedsWholeText&) {
      outcome.end = Outcome::kNeedsWholeText;
    }
    const std::vector<std::string_view>& rows = attempt.records.row_names;
    if (!rows.empty()) outcome.last_row = source.line_of(rows.back().data());
  }

  void conclude(Outcome::End end, std::string result) {
    if (end == Outcome::kNeedsWholeText) throw NeedsWholeText{};
    if (end == Outcome::kUnreachableRow) {
      fault_ = message_at(pieces_.path(), last_row_, kUnreachableRow);
    } else if (end == Outcome::kFault) {
      fault_ = std::move(result);
    } else {
      known_ = Handover::unpack(result);
    }
  }

  Team& team_;
  TextPieces& pieces_;
  bool relax_;
  Findings findings_;
  Parts parts_;
  // All ranks have the same of these.
  Handover known_;  // of the last accepted piece
  Line last_row_ = 0;
  Moment steps_ = 0;
  std::string fault_;
};

ModelPart read_on_root(Team& team, TextPieces& pieces, bool relax,
                       std::vector<std::string>& messages) {
  pieces.rewind();
  Bytes text;
  while (const Source* piece = pieces.next()) {
    const std::vector<char> round = join_on_root(team, std::vector(piece->begin(), piece->end()));
    team.on_root([&] {
      require_text_fits(text.view().size() + round.size(), pieces.path());
      text.append({round.data(), round.size()});
    });
  }
  ModelPart part;
  team.on_root([&] {
    const Source source(std::move(text), pieces.path(), 1);
    Warnings warnings;
    part = {read_lp(source, relax, warnings)};
    messages = warnings.messages(source);
  });
  team.broadcast(part.sense);
  team.broadcast(part.offset);
  return part;
}

}  // namespace
}  // namespace lp

ModelPart read_lp_in_pieces(Team& team, TextPieces& pieces, const ReadOptions& options) {
  ModelPart part;
  std::vector<std::string> warnings;
  try {
    part = lp::Reading(team, pieces, options.relax).read(warnings);
  } catch (const lp::NeedsWholeText&) {
    part = lp::read_on_root(team, pieces, options.relax, warnings);
  }
  team.on_root([&] {
    if (options.warn) std::ranges::for_each(warnings, options.warn);
  });
  return part;
}

}  // namespace ritzlp
