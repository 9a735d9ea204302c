#include "python/from_file.hpp"

#include <algorithm>

#include "io/text/input_stream.hpp"
#include "ritzlp/distributed_io.hpp"
#include "spread/layout.hpp"

namespace ritzlp::python {
namespace {

// Collective. Every rank's names, on rank 0. Those from a file hold no line end.
nb::list names_on_root(Team& team, const std::vector<std::string>& own) {
  std::vector<char> lines;
  for (const std::string& name : own) {
    lines.insert(lines.end(), name.begin(), name.end());
    lines.push_back('\n');
  }
  nb::list names;
  if (!team.is_root()) {
    team.send(lines, 0);
    return names;
  }
  for (int rank = 0; rank < team.size(); ++rank) {
    if (rank > 0) team.receive(lines, rank);
    for (auto start = lines.begin(); start != lines.end();) {
      const auto end = std::find(start, lines.end(), '\n');
      names.append(to_python(std::string(start, end)));
      start = end + 1;
    }
  }
  return names;
}

}  // namespace

bool has_text_of(const std::string& path, std::size_t bytes) {
  InputStream input(path);
  const std::optional<std::size_t> size = input.size();
  return (size ? *size : input.peek(bytes).size()) >= bytes;
}

nb::dict solve_file(const std::string& path, bool relax, const Request& request) {
  nb::list warnings;
  const auto warn = [&](const std::string& text) { warnings.append(to_python(text)); };
  const ModelPart part =
      read_model_part(path, {relax, warn}, request.comm, to_options(request.settings).all_ranks);
  report::Run run = solve_watched(part, request);
  Team team(request.comm);
  const PartLayout layout = PartLayout::of(team, part);
  rearrange(team, run.result.solution, layout, layout.on_root(team));
  nb::dict answer = to_answer(std::move(run));
  answer["column_names"] = names_on_root(team, part.column_names);
  answer["row_names"] = names_on_root(team, part.row_names);
  answer["warnings"] = warnings;
  return answer;
}

}  // namespace ritzlp::python
