#include "parallel_io/write_parts.hpp"

#include <deque>
#include <numeric>
#include <utility>

#include "comm/relay.hpp"
#include "io/text/atomic_file.hpp"
#include "io/writers.hpp"
#include "model/hessian.hpp"
#include "parallel_io/seen_by_all.hpp"
#include "ritzlp/io.hpp"
#include "spread/layout.hpp"

namespace ritzlp {
namespace {

// A text in blocks, which are freed as they are taken.
class TextBlocks : public std::streambuf {
 public:
  explicit TextBlocks(const std::function<void(TextWriter&)>& write) {
    std::ostream stream(this);
    TextWriter out(stream);
    if (write) write(out);
    if (!blocks_.empty()) blocks_.back().resize(pptr() - pbase());
  }

  std::size_t size() const {
    std::size_t bytes = 0;
    for (const std::string& block : blocks_) bytes += block.size();
    return bytes;
  }

  // Empty at the end.
  std::string take() {
    if (blocks_.empty()) return {};
    std::string block = std::move(blocks_.front());
    blocks_.pop_front();
    return block;
  }

 private:
  int_type overflow(int_type next) override {
    constexpr std::size_t kBlock = 256 << 10;
    std::string& block = blocks_.emplace_back(kBlock, '\0');
    setp(block.data(), block.data() + kBlock);
    return sputc(traits_type::to_char_type(next));
  }

  std::deque<std::string> blocks_;
};

// False, with nothing written, unless all ranks can reach rank 0's temporary file.
bool write_own_ranges(Team& team, std::string path, const FileSections& sections,
                      std::deque<TextBlocks>& texts) {
  std::vector<std::size_t> start;  // of this rank's text in each section
  std::size_t size = 0;
  for (std::size_t section = 0; section < sections.size(); ++section) {
    const std::size_t heading = team.is_root() ? sections[section].heading.size() : 0;
    const std::vector<std::size_t> sizes = team.gather_all(heading + texts[section].size());
    start.push_back(std::reduce(sizes.begin(), sizes.begin() + team.rank(), size));
    size += std::reduce(sizes.begin(), sizes.end());
  }
  std::unique_ptr<PendingFile> pending;
  const std::string address = team.ask_root([&] {
    pending = PendingFile::create(path, size);
    return pending ? pending->address() : std::string();
  });
  if (!is_seen_by_all(team, address, W_OK)) return false;
  team.broadcast(path);
  team.together([&] {
    SharedOutput file(address, path);
    for (std::size_t section = 0; section < sections.size(); ++section) {
      const auto put = [&](std::string_view text) {
        file.write(std::exchange(start[section], start[section] + text.size()), text);
      };
      if (team.is_root()) put(sections[section].heading);
      for (std::string block; !(block = texts[section].take()).empty();) put(block);
    }
    file.finish();
  });
  team.on_root([&] { pending->commit(); });
  return true;
}

// All ranks make their text at once.
void write_sections(Team& team, const std::string& path, const PartLayout& layout,
                    const std::function<FileSections(PartOrigin)>& make_sections) {
  FileSections sections;
  std::deque<TextBlocks> texts;
  team.together([&] {
    sections = make_sections({static_cast<Index>(layout.rows.begin(team.rank())),
                              static_cast<Index>(layout.columns.begin(team.rank()))});
    if (layout.is_on_root()) return;
    for (const FileSection& section : sections) texts.emplace_back(section.write_part);
  });
  if (layout.is_on_root()) return team.on_root([&] { write_sections(path, sections); });
  if (write_own_ranges(team, path, sections, texts)) return;
  const auto copy = [&](const Ask& ask, TextWriter out) {
    for (int section = 0; section < std::ssize(sections); ++section) {
      out << sections[section].heading;
      for (int rank = 0; rank < team.size(); ++rank) {
        for (std::string block; !(block = ask(rank, section, {})).empty();) out << block;
      }
    }
  };
  relay(
      team,
      [&](const Ask& ask) {
        write_atomically(path, [&](std::ostream& stream) { copy(ask, TextWriter(stream)); });
      },
      [&](int section, std::string_view /*bytes*/) { return texts[section].take(); });
}

// Calls write(model, solution) on rank 0, which gathers both for it.
void write_from_root(Team& team, const Model& part, Solution solution, const auto& write) {
  const PartLayout layout = PartLayout::of(team, part), on_root = layout.on_root(team);
  const RearrangedPart whole(team, part, layout, on_root);
  rearrange(team, solution, layout, on_root);
  team.on_root([&] { write(whole.get(), solution); });
}

}  // namespace

void write_solution(Team& team, const std::string& path, const Model& part,
                    const Solution& solution) {
  const std::vector<SolutionOutline> outlines = team.gather_all(SolutionOutline::of(solution));
  SolutionOutline outline = outlines.front();
  for (const SolutionOutline& other : outlines) outline.given |= other.given;
  std::string root_path = path;  // it decides the format
  team.broadcast(root_path);
  write_sections(team, root_path, PartLayout::of(team, part), [&](PartOrigin origin) {
    return solution_sections(root_path, part, solution, outline, origin);
  });
}

void write_basis(Team& team, const std::string& path, const Model& part, const Solution& solution) {
  write_from_root(team, part, solution, [&](const auto&... whole) { write_basis(path, whole...); });
}

void write_iis(Team& team, const std::string& path, const Model& part, const Solution& solution) {
  write_from_root(team, part, solution, [&](const auto&... whole) { write_iis(path, whole...); });
}

void write_unnamed_model(Team& team, const std::string& path, const Model& part) {
  const OptionalSections has{team.max(has_ranged_rows(part) ? 1 : 0) > 0,
                             team.max(is_quadratic(part) ? 1 : 0) > 0};
  write_sections(team, path, PartLayout::of(team, part), [&](PartOrigin origin) {
    return unnamed_model_sections(path, part, origin, has);
  });
}

}  // namespace ritzlp
