// Reads a solution's file as a stream of items, so that they can go to several parts of a model.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/text/input_stream.hpp"
#include "io/writers.hpp"
#include "ritzlp/start.hpp"

namespace ritzlp {

// Gets the items of each array in order. `index` counts in the whole model, and lies within it.
class SolutionSink {
 public:
  virtual ~SolutionSink() = default;
  virtual void take_number(SolutionArray array, Index index, double value) = 0;
  virtual void take_status(SolutionArray array, Index index, BasisStatus status) = 0;
  virtual void take_name(SolutionArray array, Index index, std::string_view name) = 0;
};

// Keeps the items of one part in `solution`. Throws InputError for a name that is not the part's.
class SolutionStore : public SolutionSink {
 public:
  SolutionStore(std::string path, const Model& part, PartOrigin origin)
      : path_(std::move(path)), part_(part), origin_(origin) {}

  void take_number(SolutionArray array, Index index, double value) override;
  void take_status(SolutionArray array, Index index, BasisStatus status) override;
  void take_name(SolutionArray array, Index index, std::string_view name) override;

  Solution solution;

 private:
  std::string path_;
  const Model& part_;
  PartOrigin origin_;
};

// Returns the status and the objective, and passes on the rest. Throws InputError unless the input
// is a solution of a model of this size.
Solution stream_solution(InputStream& input, const std::string& path, Index rows, Index columns,
                         SolutionSink& sink);

struct StartFile {
  Start start;
  std::optional<Status> status;  // of the run that wrote it, if it says
};

// read_start(), with the file's status.
StartFile read_start_file(const std::string& path);

}  // namespace ritzlp
