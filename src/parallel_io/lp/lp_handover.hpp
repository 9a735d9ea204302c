// What the parser of one piece of an LP text leaves to the parser of the next.
#pragma once

#include <string>
#include <string_view>

#include "io/lp/lp_parser.hpp"

namespace ritzlp::lp {

struct Handover {
  // Where parse() has stopped in `source`.
  static Handover at(const Source& source, Mark mark, State state);
  // Equal handovers have equal bytes, and none has no bytes.
  std::string pack() const;
  static Handover unpack(std::string_view bytes);

  State state;
  // The text that is not parsed yet. It begins with the whole word in which the next step does,
  // since a message may quote that.
  std::string rest;
  Line line = 1;          // of its first character
  std::size_t first = 0;  // of the next step
  bool starts_line = true;
};

// What a piece will probably leave, packed, judging by its last lines and by the state at some
// earlier place. Empty if those lines make no sense that way.
std::string guess_handover(const Source& piece, State earlier, bool relax);

}  // namespace ritzlp::lp
