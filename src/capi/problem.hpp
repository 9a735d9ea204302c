// What a ritzlp_problem holds, and how its functions report a failure.
#pragma once

#include <array>
#include <cstdio>
#include <new>
#include <utility>

#include "ritzlp/distributed.hpp"
#include "ritzlp/ritzlp.h"

struct ritzlp_problem {
  std::optional<ritzlp::ModelPart> model;
  std::optional<MPI_Comm> comm;  // set if the model is a part, and else it is whole
  std::optional<ritzlp::Result> result;
  bool is_vertex = false;  // the result has a basis, of which a part may have no entry
  std::vector<std::pair<std::string, std::string>> settings;  // options by name, in the order given
  std::shared_ptr<const ritzlp::Start> start;
  std::array<char, 4096> error{};  // fixed, so that running out of memory can be reported too
};

namespace ritzlp::capi {

inline int conclude(ritzlp_problem& problem, int code, const char* message) {
  std::snprintf(problem.error.data(), problem.error.size(), "%s", message);
  return code;
}

// Runs `task`, and turns its exception into a return value and a message.
int guarded(ritzlp_problem* problem, auto task) {
  if (!problem) return RITZLP_INPUT_ERROR;
  try {
    task();
    return conclude(*problem, RITZLP_OK, "");
  } catch (const InputError& error) {
    return conclude(*problem, RITZLP_INPUT_ERROR, error.what());
  } catch (const std::bad_alloc&) {
    return conclude(*problem, RITZLP_RUNTIME_ERROR, "out of memory");
  } catch (const std::exception& error) {
    return conclude(*problem, RITZLP_RUNTIME_ERROR, error.what());
  }
}

inline void discard_model(ritzlp_problem& problem) {
  problem.model.reset();
  problem.comm.reset();
  problem.result.reset();
}

// Collective for a part. Call it with each new result.
void note_vertex(ritzlp_problem& problem, const Solution& solution);

// `given` may be null. Throws InputError.
Options options_for(const ritzlp_problem& problem, const ritzlp_options* given);

// These throw InputError if what they are asked for is missing.
template <class T>
T* required(T* argument, const char* name) {
  if (!argument) throw InputError(std::string("the ") + name + " is NULL");
  return argument;
}

inline const ModelPart& model_of(const ritzlp_problem* problem) {
  if (!problem->model) throw InputError("there is no model");
  return *problem->model;
}

inline const Model& whole_model_of(const ritzlp_problem* problem) {
  if (problem->comm) throw InputError("this needs the whole model, and the problem has a part");
  return model_of(problem);
}

inline Result& result_of(ritzlp_problem* problem) {
  if (!problem->result) throw InputError("there is no solution");
  return *problem->result;
}

}  // namespace ritzlp::capi
