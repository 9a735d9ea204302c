// The meaning of a line depends on the parser's state, which few lines change. So in each step all
// ranks parse their pieces from the state that is known. The pieces up to the first that changes it
// are accepted, and the later ones are parsed again in the next step. Most rounds take one step.
#include "parallel_io/mps/mps_in_pieces.hpp"

#include <algorithm>
#include <utility>

#include "parallel_io/mps/mps_bounds.hpp"

namespace ritzlp {
namespace mps {
namespace {

// What came of parsing the rest of a piece.
struct Outcome {
  enum End { kSameState, kNewState, kNewStage, kFailed, kNeedsNames } end = kSameState;
  bool must_lead = false;  // it holds only if all pieces before it were accepted in earlier steps
  Line line = 0;           // the last one read
};

void broadcast(Team& team, State& state, int from) {
  const auto each = [&](auto&... members) { (team.broadcast(members, from), ...); };
  each(state.section, state.stage, state.has_rows, state.has_columns, state.sense, state.name,
       state.rhs_set, state.range_set, state.bound_set, state.first_free_row, state.objective.text,
       state.objective.line, state.maximize_comment.text, state.maximize_comment.line,
       state.glpk_labels, state.glpk_comment.text, state.glpk_comment.line);
}

// One pass over the file, in one layout. Throws Refusal.
class Reading {
 public:
  Reading(Team& team, TextPieces& pieces, Layout layout, bool relax)
      : team_(team),
        pieces_(pieces),
        layout_(layout),
        relax_(relax),
        findings_(team, pieces.path()),
        rows_(team, findings_),
        entries_(team, findings_, rows_, relax, pieces.expected_bytes()),
        columns_(team, findings_, part_) {}

  ModelPart read(const std::function<void(const std::string&)>& warn) {
    while (const Source* piece = pieces_.next()) read_round(*piece);
    end_stage();
    if (state_.section != Section::kEnd) {
      throw Refusal{kPastTheEnd, message_at(pieces_.path(), pieces_.last_line(), kNoEnd)};
    }
    columns_.assemble_products();
    rows_.finish(part_);
    columns_.finish();
    Moment after_all_others = kNever - kMomentsALine;
    apply_headers(state_, part_, [&](const Word& comment, std::string_view kind) {
      if (team_.is_root()) findings_.warn(after_all_others++, comment.line, comment.text, kind);
    });
    const std::vector<std::string> warnings = findings_.warnings();
    team_.on_root([&] {
      if (warn) std::ranges::for_each(warnings, warn);
    });
    return std::move(part_);
  }

 private:
  struct Attempt {
    Outcome outcome;
    State state;
    LineMark end{};
    Warnings warnings;
    std::string error;
  };

  void read_round(const Source& piece) {
    const int me = team_.rank();
    LineMark from = first_line_of(piece);
    for (int first = 0; first < team_.size();) {
      Attempt attempt;
      records_.clear();
      if (me >= first) attempt = parse(piece, from, nullptr);
      std::vector<Outcome> outcomes = team_.gather_all(attempt.outcome);
      if (outcomes[last_accepted(outcomes, first)].end == Outcome::kNeedsNames) {
        const bool needs_names = attempt.outcome.end == Outcome::kNeedsNames;
        KnownNames known =
            look_up(needs_names ? keys_of_fields(piece, from, layout_) : std::vector<NameKey>());
        if (needs_names) attempt = parse(piece, from, &known);
        outcomes = team_.gather_all(attempt.outcome);
      }
      const int last = last_accepted(outcomes, first);
      if (me > last) {
        attempt = {};
        records_.clear();
      }
      accept(attempt, piece);
      const Outcome& outcome = outcomes[last];
      first = outcome.end == Outcome::kNewStage ? last : last + 1;
      if (outcome.end == Outcome::kSameState) continue;
      if (me == last) from = attempt.end;
      broadcast(team_, attempt.state, last);
      if (outcome.end == Outcome::kNewStage) start_stage(attempt.state, outcome.line);
      state_ = std::move(attempt.state);
    }
  }

  static int last_accepted(const std::vector<Outcome>& outcomes, int first) {
    int last = first;
    while (outcomes[last].end == Outcome::kSameState && last + 1 < std::ssize(outcomes) &&
           !outcomes[last + 1].must_lead) {
      ++last;
    }
    return last;
  }

  // Not collective.
  Attempt parse(const Source& piece, LineMark from, KnownNames* known) {
    Attempt attempt;
    records_.clear();
    Recorder recorder(piece, state_.stage, relax_, known, records_);
    Parser parser(piece, from, state_, layout_, recorder, attempt.warnings);
    Outcome& outcome = attempt.outcome;
    try {
      outcome.end = parser.read_stage()        ? Outcome::kNewStage
                    : parser.state() == state_ ? Outcome::kSameState
                                               : Outcome::kNewState;
    } catch (const NeedsNames&) {
      outcome.end = Outcome::kNeedsNames;
    } catch (const InputError& error) {
      outcome.end = Outcome::kFailed;
      attempt.error = error.what();
    }
    attempt.state = parser.state();
    attempt.end = parser.line_end();
    outcome.line = attempt.end.number;
    outcome.must_lead = recorder.has_denied_column();
    return attempt;
  }

  KnownNames look_up(const std::vector<NameKey>& keys) const {
    const auto those_in = [&](const Directory& directory) {
      const std::vector<Index> numbers = directory.find(keys);
      KeyTable table;
      table.reserve_more(keys.size());
      for (std::size_t k = 0; k < keys.size(); ++k) {
        if (numbers[k] != Directory::kMissing) table.insert(keys[k], numbers[k]);
      }
      return table;
    };
    return {those_in(rows_.directory()), those_in(columns_.directory())};
  }

  void accept(const Attempt& attempt, const Source& piece) {
    if (state_.stage == Stage::kRows) rows_.declare(records_);
    if (state_.stage == Stage::kColumns) entries_.add(records_);
    if (state_.stage == Stage::kLimits) {
      rows_.add_sides(records_);
      columns_.add_bounds(records_);
      columns_.add_products(records_);
    }
    findings_.take(attempt.warnings, piece);
    if (attempt.outcome.end == Outcome::kFailed) {
      findings_.fail_with_message(last_moment(attempt.outcome.line), attempt.error);
    }
    if (findings_.has_fault()) end_stage();
  }

  // Brings the stage's records to their rows and columns, which may show an earlier fault than any
  // that is known. Throws if there is a fault.
  RawColumns end_stage() {
    RawColumns columns;
    if (state_.stage == Stage::kColumns) columns = entries_.deliver();
    if (state_.stage == Stage::kLimits) {
      columns_.apply_bounds();
      rows_.apply_sides();
    }
    findings_.refuse_if_faulty();
    return columns;
  }

  void start_stage(const State& next, Line header) {
    RawColumns columns = end_stage();
    if (state_.stage == Stage::kRows) rows_.close(next.objective, header);
    if (next.stage == Stage::kLimits) columns_.close(std::move(columns), rows_, header);
  }

  Team& team_;
  TextPieces& pieces_;
  Layout layout_;
  bool relax_;
  State state_;
  Records records_;
  ModelPart part_;
  Findings findings_;
  Rows rows_;
  ColumnEntries entries_;
  BoundedColumns columns_;
};

}  // namespace
}  // namespace mps

// The layouts are tried as in read_mps().
ModelPart read_mps_in_pieces(Team& team, TextPieces& pieces, const ReadOptions& options) {
  Refusal furthest{0, {}};
  for (const mps::Layout layout : {mps::Layout::kFree, mps::Layout::kFixed}) {
    if (layout == mps::Layout::kFixed) pieces.rewind();
    try {
      return mps::Reading(team, pieces, layout, options.relax).read(options.warn);
    } catch (const Refusal& refusal) {
      if (refusal.reached > furthest.reached) furthest = refusal;
    }
  }
  // Damage to the file comes before any fault in its lines.
  while (pieces.next() != nullptr) continue;
  team.together([&] { throw InputError(furthest.message); });
  return {};
}

}  // namespace ritzlp
