// Reads a model's file into parts: on all ranks if it is large, and otherwise on rank 0.
#pragma once

#include <memory>
#include <string>

#include "comm/team.hpp"
#include "io/text/input_stream.hpp"
#include "ritzlp/distributed.hpp"
#include "ritzlp/io.hpp"

namespace ritzlp {

// Of a text that can be read in pieces.
enum class Format { kMps, kLp, kOther };

class ModelFile {
 public:
  // On rank 0 alone, and without MPI. Reads a model that stays there, and of any other only the
  // start. With `all_ranks`, even a small one is spread. Throws InputError.
  void open(const std::string& path, const ReadOptions& options, int ranks, bool all_ranks);
  // Collective, once rank 0 has opened the file. All parts have the name, sense and offset. Throws
  // InputError, or Stopped if the team asks for that.
  ModelPart read(Team& team, const ReadOptions& options);

 private:
  ModelPart whole_;
  std::unique_ptr<InputStream> unread_;
  Format format_ = Format::kOther;  // of that
};

// Collective. Both steps at once, with rank 0's arguments.
ModelPart read_part(Team& team, const std::string& path, ReadOptions options, bool all_ranks);

}  // namespace ritzlp
