// AMPL's solver protocol, through the AMPL Solver Library (ASL). A *stub* is the name that a
// problem's files share: STUB.nl, its answer STUB.sol, and the names in STUB.col and STUB.row.
#pragma once

#include <memory>
#include <string>

#include "ampl/settings.hpp"
#include "ritzlp/model.hpp"
#include "ritzlp/solution.hpp"
#include "ritzlp/start.hpp"

namespace ritzlp::ampl {

inline constexpr int kFailure = 1, kBadInput = 2;  // exit codes

// Its functions throw InputError for bad input. ASL has by then printed the line at fault.
class Stub {
 public:
  // Takes the stub from the command line. ASL answers a request for the version, the usage or the
  // keywords, and ends the process.
  explicit Stub(char** argv);
  ~Stub();

  std::string solution_path() const;
  // Those of the variable ritzlp_options, and then those of the command line.
  Settings read_settings();
  // The first objective counts, as with other solvers.
  Model read_model(bool relax);
  // The file's values and duals, by position.
  Start start() const;
  // `code` is AMPL's solve_result_num. Throws RuntimeError if the write fails.
  void write_solution(const std::string& path, Solution solution, int code,
                      const std::string& message);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace ritzlp::ampl
