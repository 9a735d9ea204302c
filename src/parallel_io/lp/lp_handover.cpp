#include "parallel_io/lp/lp_handover.hpp"

#include <utility>

#include "comm/packing.hpp"
#include "io/text/line_blocks.hpp"

namespace ritzlp::lp {
namespace {

// Member by member, since the padding of a struct holds arbitrary bytes.
template <class Self, class Visit>
void for_each_member(Self& self, const Visit& visit) {
  auto& s = self.state;
  const auto each = [&](auto&... members) { (visit(members), ...); };
  each(s.phase, s.section, s.on_title_line, s.has_warned_of_constant, s.sense, s.offset, s.bracket,
       s.limits.lower, s.limits.upper, s.constant, s.keyword_columns, s.title, s.title_line,
       self.rest, self.line, self.first, self.starts_line);
}

struct Packer {
  void operator()(const auto& value) const { pack_value(bytes, value); }
  void operator()(const std::string& text) const { pack_text(bytes, text); }
  void operator()(const std::optional<double>& limit) const {
    pack_value(bytes, limit.has_value());
    pack_value(bytes, limit.value_or(0));
  }
  std::string& bytes;
};

struct Unpacker {
  template <class T>
  void operator()(T& value) const {
    value = unpack_value<T>(bytes);
  }
  void operator()(std::string& text) const { text = unpack_text(bytes); }
  void operator()(std::optional<double>& limit) const {
    const bool is_given = unpack_value<bool>(bytes);
    limit = unpack_value<double>(bytes);
    if (!is_given) limit.reset();
  }
  std::string_view& bytes;
};

struct Discard final : Sink {
  void add_term(std::string_view /*column*/, double /*coefficient*/) override {}
  void add_product(std::string_view /*one*/, std::string_view /*other*/,
                   double /*factor*/) override {}
  void end_objective() override {}
  void open_row(std::string_view /*name*/) override {}
  void end_row(double /*lower*/, double /*upper*/) override {}
  void set_bound(std::string_view /*column*/, bool /*is_lower*/, double /*value*/) override {}
  void declare_integer(std::string_view /*column*/, bool /*binary*/) override {}
};

// A place from `line` on at which a step probably begins, and the phase there. A row's name is the
// surest sign. Otherwise a sign after a name or an exponent goes on with a sum.
std::pair<Mark, Phase> find_step(const char* line, Section section) {
  std::pair found{Mark{line, true}, Phase::kBetweenStatements};
  if (section > Section::kRows) return found;
  try {
    LpLexer lexer(line, true, true);
    for (bool after_name = false, after_power = false;; lexer.advance()) {
      const LpToken& token = lexer.token();
      const Mark mark{token.text.data(), token.starts_line};
      if (token.kind == LpToken::kLabel && section == Section::kRows) {
        return {mark, Phase::kBetweenStatements};
      }
      if (token.is_sign() && after_name && found.second != Phase::kAfterTerm) {
        found = {mark, Phase::kAfterTerm};
      }
      after_name = token.kind == LpToken::kName || after_power;
      after_power = token.text == "^";
    }
  } catch (const EndOfPiece&) {
    return found;
  }
}

}  // namespace

Handover Handover::at(const Source& source, Mark mark, State state) {
  if (state.phase == Phase::kDone) return {std::move(state), {}};
  const char* word = mark.at;
  while (word > source.begin() && is_visible(word[-1])) --word;
  return {std::move(state), std::string(word, source.end()), source.line_of(word),
          static_cast<std::size_t>(mark.at - word), mark.starts_line};
}

std::string Handover::pack() const {
  std::string bytes;
  for_each_member(*this, Packer{bytes});
  return bytes;
}

Handover Handover::unpack(std::string_view bytes) {
  Handover handover;
  for_each_member(handover, Unpacker{bytes});
  return handover;
}

std::string guess_handover(const Source& piece, State earlier, bool relax) {
  // Enough for a few rows, and a small share of a piece.
  constexpr std::size_t kTail = 1024;
  const std::string_view text = piece.text();
  const std::size_t tail = whole_lines(text.substr(0, text.size() - std::min(text.size(), kTail)));
  const auto [from, phase] = find_step(text.data() + tail, earlier.section);
  earlier.phase = phase;
  earlier.limits = {};
  earlier.constant = 0;
  // Only a statement ends the title's line, and the objective has none.
  earlier.on_title_line = is_objective(earlier.section);
  try {
    Discard nothing;
    Warnings none;
    const Mark end = parse(piece, from, true, relax, earlier, nothing, none);
    return Handover::at(piece, end, std::move(earlier)).pack();
  } catch (const InputError&) {
    return {};
  }
}

}  // namespace ritzlp::lp
