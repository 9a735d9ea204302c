// Reads a whole MPS text in one process.
#include "io/mps/mps_builder.hpp"
#include "io/mps/mps_parser.hpp"
#include "io/readers.hpp"

namespace ritzlp {
namespace {

Model read_stages(const Source& source, mps::Parser<MpsBuilder>& parser, MpsBuilder& builder,
                  Warnings& warnings) {
  const mps::State& state = parser.state();
  for (mps::Stage before = state.stage; parser.read_stage(); before = state.stage) {
    if (before == mps::Stage::kRows) builder.start_columns(state.objective);
    if (state.stage == mps::Stage::kLimits) builder.end_columns();
  }
  if (state.section != mps::Section::kEnd) source.fail(source.end(), mps::kNoEnd);
  Model model = builder.finish();
  mps::apply_headers(state, model, [&](const mps::Word& comment, std::string_view kind) {
    warnings.add(source.start_of(comment.line), comment.text, kind);
  });
  return model;
}

}  // namespace

bool opens_like_mps(const Source& source) {
  MpsLine line;
  if (!MpsLines(source, first_line_of(source)).next(line)) return false;
  const std::optional<mps::Section> first = mps::section_named(line.field[0]);
  return line.field[0].front() == '*' || (first && *first <= mps::Section::kRows);
}

// Fixed MPS without spaces in its names is also free MPS. Of two failures, the one that came
// further tells which layout was meant.
Model read_mps(const Source& source, bool relax, Warnings& warnings) {
  std::string message;
  std::size_t furthest = 0;
  for (const mps::Layout layout : {mps::Layout::kFree, mps::Layout::kFixed}) {
    warnings = {};
    MpsBuilder builder(source, relax, warnings);
    mps::Parser parser(source, first_line_of(source), {}, layout, builder, warnings);
    try {
      return read_stages(source, parser, builder, warnings);
    } catch (const InputError& error) {
      if (parser.lines_read() <= furthest) break;
      furthest = parser.lines_read();
      message = error.what();
    }
  }
  throw InputError(message);
}

}  // namespace ritzlp
