// A text that the ranks take in rounds. In each round every rank gets some whole lines, and the
// pieces follow each other in the order of the ranks. Each rank reads its own from a plain file
// that all can see. Any other text is read and dealt out by rank 0.
#pragma once

#include <exception>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "comm/team.hpp"
#include "io/text/line_blocks.hpp"
#include "io/text/shared_file.hpp"
#include "io/text/source.hpp"

namespace ritzlp {

class TextPieces {
 public:
  // Collective. Only rank 0 has the input, which must not be UTF-16 or UTF-32. A piece has about
  // `piece_bytes`; 0 leaves the choice open.
  TextPieces(Team& team, std::unique_ptr<InputStream> input, std::size_t piece_bytes = 0);

  const std::string& path() const { return path_; }
  // About how much text each rank will get in all, or 0 if that is not known.
  std::size_t expected_bytes() const { return size_ / team_.size(); }
  bool passes_through_root() const { return !shared_; }
  // The last line of the rounds so far.
  Line last_line() const { return last_line_; }

  // Collective. This rank's decoded piece of the next round, which may be empty, or null at the end
  // of the text. Throws Stopped, or the InputError with which a Source of the whole file would
  // fail.
  const Source* next();
  // Collective. Goes back to the start. A pipe cannot, so its pieces are all kept.
  void rewind();

 private:
  void start(std::unique_ptr<InputStream> input);
  void read_ahead();
  std::vector<std::size_t> cut(std::string_view block) const;
  std::optional<Bytes> deal();
  std::optional<Bytes> read_own();
  std::unique_ptr<Source> decode(Bytes text);
  [[noreturn]] void refuse_zero(Line line);

  Team& team_;
  std::string path_;
  std::size_t size_ = 0, piece_bytes_;
  bool keeps_pieces_ = false;
  std::vector<std::unique_ptr<Source>> pieces_;
  std::size_t next_kept_ = 0;
  Line next_line_ = 1, last_line_ = 1;

  std::optional<SharedInput> shared_;
  std::size_t round_start_ = 0;  // in that file

  // Rank 0 reads a round's text while the others parse that of the round before.
  std::unique_ptr<LineBlocks> blocks_;
  std::optional<std::string_view> block_;  // set if it is read, and not yet dealt out
  std::exception_ptr failure_;
  std::optional<Status> stop_;
};

}  // namespace ritzlp
