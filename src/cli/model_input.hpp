// How a command gets its model: from a file or from the generator, and whole or in parts.
#pragma once

#include <string>
#include <vector>

#include "cli/commands.hpp"
#include "parallel_io/model_file.hpp"

namespace ritzlp::cli {

class ModelInput {
 public:
  // `source` must outlive this object.
  explicit ModelInput(const ModelSource& source) : source_(source) {}

  // In one process, without MPI.
  Model read_whole();

  // On rank 0, as a Job's load.
  void open(int ranks, bool all_ranks);
  // Collective, after that. Throws as ModelFile::read() does.
  ModelPart read_part(Team& team);

  // On rank 0.
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  ReadOptions read_options();

  const ModelSource& source_;
  ModelFile file_;
  std::vector<std::string> warnings_;
};

// Collective. Of the whole model.
report::ModelSummary summarize(Team& team, const std::string& file, const ModelPart& part);

}  // namespace ritzlp::cli
