#include "cbc/answer.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <fstream>
#include <nlohmann/json.hpp>

#include "ritzlp/error.hpp"

namespace ritzlp::cbc {
namespace {

using nlohmann::json;

struct Wording {
  const char* file;
  const char* log;
};

// PuLP takes "Stopped" for optimal if the fifth word of the file is "objective", as it is in CBC's
// own "Stopped on time - objective value". Pyomo reads the third word, and the last.
Wording wording(Status status) {
  switch (status) {
    case Status::kOptimal:
      return {"Optimal", "Optimal solution found"};
    case Status::kInfeasible:
      return {"Infeasible", "Linear relaxation infeasible"};
    case Status::kUnbounded:
      return {"Unbounded", "Linear relaxation unbounded"};
    case Status::kTimeLimit:
      return {"Stopped on time (unfinished)", "Stopped on time limit"};
    case Status::kIterationLimit:
      return {"Stopped on iterations (unfinished)", "Stopped on iterations limit"};
    case Status::kInterrupted:
      return {"Stopped on ctrl-c (unfinished)", "User ctrl-c"};
    case Status::kNumericalFailure:
      break;
  }
  return {"Stopped on difficulties (unfinished)", "Stopped on difficulties"};
}

// At full precision but without an exponent, which linopy would not read.
std::string plain_decimal(double number) {
  std::array<char, 400> digits{};  // the smallest double has 324 decimals
  const auto end =
      std::to_chars(digits.data(), digits.data() + digits.size(), number, std::chars_format::fixed);
  return {digits.data(), end.ptr};
}

double number_or_zero(const json& number) { return number.is_number() ? number.get<double>() : 0; }

std::vector<double> numbers(const json& section, const char* key) {
  std::vector<double> values;
  if (section.contains(key)) {
    for (const json& number : section.at(key)) values.push_back(number_or_zero(number));
  }
  values.resize(section.at("name").size());
  return values;
}

void write_section(std::ostream& file, const std::vector<std::string>& names,
                   const std::vector<double>& primal, const std::vector<double>& dual,
                   bool with_zeros) {
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (primal[k] == 0 && !with_zeros) continue;
    file << fmt::format("{:7} {:<15} {:>23} {:>23}\n", k, names[k], primal[k], dual[k]);
  }
}

}  // namespace

Answer read_answer(const std::string& path) {
  try {
    const json file = json::parse(std::ifstream(path));
    const json &columns = file.at("columns"), &rows = file.at("rows");
    Answer answer;
    columns.at("name").get_to(answer.column_names);
    rows.at("name").get_to(answer.row_names);
    Solution& solution = answer.solution;
    solution.status =
        parse_status(file.at("status").get<std::string>()).value_or(Status::kNumericalFailure);
    solution.objective = number_or_zero(file.value("objective", json()));
    solution.value = numbers(columns, "value");
    solution.reduced_cost = numbers(columns, "reduced_cost");
    solution.activity = numbers(rows, "activity");
    solution.dual = numbers(rows, "dual");
    return answer;
  } catch (const json::exception& error) {
    throw RuntimeError(fmt::format("cannot read ritzlp's solution: {}", error.what()));
  }
}

void write_solution_file(std::ostream& file, const Answer& answer, const Request& request) {
  const Solution& solution = answer.solution;
  file << wording(solution.status).file << " - objective value "
       << plain_decimal(solution.objective) << '\n';
  if (request.print_rows) {
    write_section(file, answer.row_names, solution.activity, solution.dual, true);
  }
  write_section(file, answer.column_names, solution.value, solution.reduced_cost,
                request.print_zeros);
}

std::string closing_lines(const Solution& solution) {
  std::string text = fmt::format("Result - {}\n", wording(solution.status).log);
  if (solution.status == Status::kOptimal) {
    text += fmt::format("Objective value: {}\n", plain_decimal(solution.objective));
  }
  return text;
}

}  // namespace ritzlp::cbc
