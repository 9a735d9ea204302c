#include "ampl/stub.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <limits>
#include <list>
#include <utility>

#include "model/matrix.hpp"
#include "ritzlp/error.hpp"
#include "ritzlp/version.h"

// Last, since its macros take many short names. Most of them stand for members of `asl`.
#include <getstub.h>

namespace ritzlp::ampl {
namespace {

// ASL declares texts as changeable, but changes none.
char* text(const char* given) { return const_cast<char*>(given); }

using Assignments = std::vector<std::pair<std::string, std::string>>;

// ASL takes the quotes off a value. It is judged later, since no exception may pass through ASL.
char* note_assignment(Option_Info* info, keyword* word, char* rest) {
  char* value = nullptr;
  keyword as_text = *word;
  as_text.info = &value;
  rest = C_val(info, &as_text, rest);
  static_cast<Assignments*>(word->info)->emplace_back(word->name, value != nullptr ? value : "");
  return rest;
}

// ASL ends the process itself at most faults of a file. While this object lives, such an end gets
// our message and the exit code of bad input.
class LastWords {
 public:
  explicit LastWords(std::string message) {
    message_ = std::move(message);
    std::atexit([] {
      if (message_.empty()) return;
      fmt::print(stderr, "ritzlp-ampl: {}\n", message_);
      std::_Exit(kBadInput);
    });
  }
  LastWords(const LastWords&) = delete;
  LastWords& operator=(const LastWords&) = delete;
  ~LastWords() { message_.clear(); }

 private:
  static inline std::string message_;
};

void declare_suffixes(ASL* asl) {
  constexpr int kColumns = ASL_Sufkind_var, kRows = ASL_Sufkind_con;
  constexpr int kOut = ASL_Sufkind_outonly, kReal = kOut | ASL_Sufkind_real;
  char* iis_table = text(
      "\n0\tnon\tnot in the subset\n1\tlow\tits lower limit is\n2\tfix\tboth limits are\n"
      "3\tupp\tits upper limit is\n");
  const auto suffix = [](const char* name, int kind, char* table = nullptr) {
    return SufDecl{text(name), table, kind, 0};
  };
  static std::array suffixes = {suffix("sosno", kColumns | ASL_Sufkind_real),
                                suffix("sos", kColumns),
                                suffix("sstatus", kColumns),
                                suffix("sstatus", kRows),
                                suffix("iis", kColumns | kOut, iis_table),
                                suffix("iis", kRows | kOut),
                                suffix("rc", kColumns | kReal),
                                suffix("lower_bound_duals", kColumns | kReal),
                                suffix("upper_bound_duals", kColumns | kReal),
                                suffix("unbdd", kColumns | kReal),
                                suffix("dunbdd", kRows | kReal),
                                suffix("sensobjlo", kColumns | kReal),
                                suffix("sensobjhi", kColumns | kReal),
                                suffix("sensrhslo", kRows | kReal),
                                suffix("sensrhshi", kRows | kReal)};
  suf_declare(suffixes.data(), suffixes.size());
}

// Why the model is none that ritzlp solves, as far as the file's header tells.
std::string find_refusal(ASL* asl, bool relax) {
  if (n_cc > 0) return "it has complementarity constraints";
  if (n_lcon > 0) return "it has logical constraints";
  if (nlc + nlnc > 0) return fmt::format("the constraint {} is not linear", con_name(0));
  const int integers = nbv + niv + nlvbi + nlvci + nlvoi;
  if (integers == 0 || relax) return "";
  return fmt::format("it has {} integer variable{}; relax=1 solves the relaxation", integers,
                     integers == 1 ? "" : "s");
}

// The number of entries that have been read into ASL's lists.
template <class Term>
std::size_t count_terms(Term** lists, int size) {
  std::size_t count = 0;
  for (int k = 0; k < size; ++k) {
    for (const Term* term = lists[k]; term != nullptr; term = term->next) ++count;
  }
  return count;
}

void take_rows(ASL* asl, Model& model) {
  SparseMatrix by_rows;
  by_rows.rows = n_var;
  for (int i = 0; i < n_con; ++i) {
    for (const cgrad* term = Cgrad[i]; term != nullptr; term = term->next) {
      if (term->coef != 0) by_rows.push(term->varno, term->coef);
    }
    by_rows.end_column();
    model.row_lower.push_back(LUrhs[2 * std::ptrdiff_t{i}]);
    model.row_upper.push_back(LUrhs[2 * std::ptrdiff_t{i} + 1]);
    model.row_names.emplace_back(con_name(i));
  }
  model.matrix = transpose(by_rows);
}

// False if the objective is neither linear nor quadratic.
bool take_objective(ASL* asl, Model& model) {
  model.cost.assign(n_var, 0.0);
  if (n_obj == 0) return true;
  fint *index = nullptr, *start = nullptr;
  double* value = nullptr;
  // This also moves the expression's linear terms and its constant to where they are read below.
  const fint entries = nlo > 0 ? nqpcheck(0, &index, &start, &value) : 0;
  if (entries < 0) return false;
  for (int j = 0; j < n_var && entries > 0; ++j) {
    for (fint p = start[j]; p < start[j + 1]; ++p) model.hessian.push(index[p], value[p]);
    model.hessian.end_column();
  }
  for (const ograd* term = Ograd[0]; term != nullptr; term = term->next) {
    model.cost[term->varno] = term->coef;
  }
  model.offset = objconst(0);
  if (objtype[0] != 0) model.sense = Sense::kMaximize;
  return true;
}

// AMPL's numbers for bas, low, upp and btw, or equ where both limits are the same.
std::vector<int> to_statuses(const std::vector<BasisStatus>& basis, const double* limits) {
  constexpr std::array kNumbers = {1, 3, 4, 6};
  constexpr int kEqual = 5;
  std::vector<int> numbers;
  for (const BasisStatus status : basis) {
    const bool is_fixed = status != BasisStatus::kBasic && limits[0] == limits[1];
    numbers.push_back(is_fixed ? kEqual : kNumbers[static_cast<int>(status)]);
    limits += 2;
  }
  return numbers;
}

std::vector<int> to_members(const std::vector<Sides>& subset) {
  constexpr std::array kNumbers = {0, 1, 3, 2};
  std::vector<int> numbers(subset.size());
  std::ranges::transform(subset, numbers.begin(),
                         [&](Sides sides) { return kNumbers[static_cast<int>(sides)]; });
  return numbers;
}

}  // namespace

struct Stub::State {
  ASL* asl = ASL_alloc(ASL_read_fg);
  std::vector<Keyword> described = keywords();
  std::vector<keyword> words;
  Assignments assignments;
  Option_Info info{};
  char** arguments = nullptr;  // those after the stub
  std::string stub;            // without .nl
};

Stub::Stub(char** argv) : state_(std::make_unique<State>()) {
  auto& [asl, described, words, assignments, info, arguments, stub] = *state_;
  for (const auto& [name, help] : described) {
    words.push_back({text(name.c_str()), note_assignment, &assignments, text(help.c_str())});
  }
  words.push_back({text("wantsol"), WS_val, nullptr, text("ignored: STUB.sol is always written")});
  std::ranges::sort(words, {}, [](const keyword& word) { return std::string_view(word.name); });
  info.sname = text("ritzlp-ampl");
  info.bsname = info.version = text("ritzlp " RITZLP_VERSION);
  info.opname = text("ritzlp_options");
  info.keywds = words.data();
  info.n_keywds = static_cast<int>(words.size());
  info.flags = ASL_OI_keep_underscores;
  info.option_echo = ASL_OI_never_echo | ASL_OI_defer_bsname;
  arguments = argv;
  const char* given = getstub(&arguments, &info);
  if (given == nullptr && (info.flags & ASL_OI_show_version) != 0) {
    show_version_ASL(&info);
    mainexit_ASL(0);
  }
  if (given == nullptr) throw InputError("usage: ritzlp-ampl STUB -AMPL [name=value ...]");
  stub = given;
  if (stub.ends_with(".nl") && !std::filesystem::exists(stub + ".nl")) stub.resize(stub.size() - 3);
}

Stub::~Stub() { ASL_free(&state_->asl); }

std::string Stub::solution_path() const { return state_->stub + ".sol"; }

Settings Stub::read_settings() {
  ASL* asl = state_->asl;
  if (getopts(state_->arguments, &state_->info) != 0) {
    throw InputError("a keyword is unknown or has no value; ritzlp-ampl -= lists them");
  }
  Settings settings;
  for (const auto& [name, value] : state_->assignments) settings.set(name, value);
  return settings;
}

Model Stub::read_model(bool relax) {
  ASL* asl = state_->asl;
  const std::string& stub = state_->stub;
  const auto fail = [&](const std::string& cause) {
    throw InputError(fmt::format("{}.nl: {}", stub, cause));
  };
  const auto refuse = [&](const std::string& cause) {
    fail("ritzlp solves linear and convex quadratic programs, but " + cause);
  };
  const std::string damaged = "the file is damaged, cut short, or not in AMPL's format";
  const LastWords last_words(fmt::format("{}.nl: {}", stub, damaged));
  return_nofile = 1;
  want_xpi0 = 7;  // the values, the duals, and which of them are given
  FILE* input = jac0dim(stub.c_str(), stub.size());
  if (input == nullptr) fail("cannot open the file");
  if (const std::string cause = find_refusal(asl, relax); !cause.empty()) refuse(cause);
  if (nfunc > 0) refuse("it calls external functions");
  declare_suffixes(asl);
  if (qp_read(input, ASL_return_read_err) != 0 || count_terms(Cgrad, n_con) != nZc ||
      count_terms(Ograd, n_obj) != nZo) {
    fail(damaged);
  }
  for (const char* name : {"sosno", "sos"}) {
    if ((suf_get(name, ASL_Sufkind_var)->kind & ASL_Sufkind_input) != 0) {
      refuse("it has special ordered sets");
    }
  }
  Model model;
  for (int j = 0; j < n_var; ++j) {
    model.column_lower.push_back(LUv[2 * std::ptrdiff_t{j}]);
    model.column_upper.push_back(LUv[2 * std::ptrdiff_t{j} + 1]);
    model.column_names.emplace_back(var_name(j));
  }
  take_rows(asl, model);
  if (!take_objective(asl, model)) {
    refuse(fmt::format("the objective {} is neither linear nor quadratic", obj_name(0)));
  }
  return model;
}

Start Stub::start() const {
  ASL* asl = state_->asl;
  const auto known = [](const double* numbers, const char* is_given, int size) {
    std::vector<double> all(size, std::numeric_limits<double>::quiet_NaN());
    for (int k = 0; k < size && numbers != nullptr; ++k) {
      if (is_given == nullptr || is_given[k] != 0) all[k] = numbers[k];
    }
    return all;
  };
  return {{}, {}, known(X0, havex0, n_var), known(pi0, havepi0, n_con)};
}

void Stub::write_solution(const std::string& path, Solution solution, int code,
                          const std::string& message) {
  ASL* asl = state_->asl;
  std::list<std::vector<int>> kept;  // ASL holds on to their entries
  const auto put_integers = [&](const char* name, int kind, std::vector<int> numbers) {
    if (!numbers.empty()) suf_iput(name, kind, kept.emplace_back(std::move(numbers)).data());
  };
  const auto put_reals = [&](const char* name, int kind, std::vector<double>& numbers) {
    if (!numbers.empty()) suf_rput(name, kind, numbers.data());
  };
  put_integers("sstatus", ASL_Sufkind_var, to_statuses(solution.column_basis, LUv));
  put_integers("sstatus", ASL_Sufkind_con, to_statuses(solution.row_basis, LUrhs));
  put_integers("iis", ASL_Sufkind_var, to_members(solution.column_iis));
  put_integers("iis", ASL_Sufkind_con, to_members(solution.row_iis));
  put_reals("rc", ASL_Sufkind_var, solution.reduced_cost);
  // JuMP reads the reduced costs only in these two parts.
  std::vector<double> of_lower(solution.reduced_cost.size()), of_upper(of_lower.size());
  const double sense = n_obj > 0 && objtype[0] != 0 ? -1 : 1;
  for (std::size_t j = 0; j < of_lower.size(); ++j) {
    (sense * solution.reduced_cost[j] > 0 ? of_lower : of_upper)[j] = solution.reduced_cost[j];
  }
  put_reals("lower_bound_duals", ASL_Sufkind_var, of_lower);
  put_reals("upper_bound_duals", ASL_Sufkind_var, of_upper);
  put_reals("unbdd", ASL_Sufkind_var, solution.column_ray);
  put_reals("dunbdd", ASL_Sufkind_con, solution.row_ray);
  put_reals("sensobjlo", ASL_Sufkind_var, solution.cost_lower);
  put_reals("sensobjhi", ASL_Sufkind_var, solution.cost_upper);
  put_reals("sensrhslo", ASL_Sufkind_con, solution.side_lower);
  put_reals("sensrhshi", ASL_Sufkind_con, solution.side_upper);
  const auto or_null = [](std::vector<double>& all) { return all.empty() ? nullptr : all.data(); };
  solve_result_num = code;
  state_->info.wantsol = 1;
  if (write_solf_ASL(asl, message.c_str(), or_null(solution.value), or_null(solution.dual),
                     &state_->info, path.c_str()) != 0) {
    throw RuntimeError(path + ": cannot write");
  }
}

}  // namespace ritzlp::ampl
