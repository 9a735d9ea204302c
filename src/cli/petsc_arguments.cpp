#include "cli/petsc_arguments.hpp"

#include <algorithm>
#include <cctype>
#include <string_view>

#include "ritzlp/error.hpp"

namespace ritzlp::cli {
namespace {

// A negative number is a value, not an option.
bool is_single_dash_option(const std::string& word) {
  return word.size() > 1 && word[0] == '-' && std::isalpha(static_cast<unsigned char>(word[1])) &&
         word != "-inf" && word != "-infinity";
}

bool is_named_like_model(std::string word) {
  for (char& letter : word) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  const auto endings = {".mps", ".lp", ".gz", ".bz2", ".xz", ".zst"};
  return word == "-" || std::any_of(endings.begin(), endings.end(), [&](std::string_view ending) {
           return word.ends_with(ending);
         });
}

// Our words for a PETSc option and its value; none if we have no such setting.
std::vector<std::string> our_spelling(const std::string& name, const std::string& value) {
  if (name == "-ksp_rtol") return {"--cg-tol", value};
  if (name == "-pc_ritzlp_ccf_eta") return {"--eta", value};
  if (name == "-pc_type") {
    if (value == "cholesky") return {"--preconditioner", "cholesky"};
    if (value == "ritzlp_ccf") return {"--preconditioner", "ccf"};
    if (value == "ritzlp_splitting") return {"--preconditioner", "splitting"};
  }
  return {};
}

}  // namespace

SplitArguments split_arguments(const std::vector<std::string>& arguments,
                               const std::function<OptionKind(const std::string&)>& kind_of) {
  SplitArguments split;
  bool has_model = false;
  for (auto word = arguments.begin(); word != arguments.end(); ++word) {
    const auto next = word + 1;
    const bool has_next = next != arguments.end();
    if (*word == "--") {
      split.ours.insert(split.ours.end(), word, arguments.end());
      return split;
    }
    if (word->starts_with("--") || *word == "-h") {
      split.ours.push_back(*word);
      if (kind_of(*word) != OptionKind::kValued) continue;
      if (!has_next || next->starts_with("--") || is_single_dash_option(*next)) {
        throw InputError(*word + " needs a value");
      }
      split.ours.push_back(*++word);
    } else if (is_single_dash_option(*word)) {
      const std::string name = word->substr(0, word->find('='));
      const bool also_petsc = name == "-help" || name == "-version";
      if (!also_petsc && kind_of('-' + name) != OptionKind::kUnknown) {
        throw InputError("write -" + name + " with two dashes; options with one go to PETSc");
      }
      const bool has_value = has_next && !next->starts_with("--") && !is_single_dash_option(*next);
      const std::vector<std::string> ours = our_spelling(*word, has_value ? *next : "");
      if (has_value && !ours.empty()) {
        split.ours.insert(split.ours.end(), ours.begin(), ours.end());
        ++word;
        continue;
      }
      split.petsc.push_back(*word);
      if (has_value) split.petsc.push_back(*++word);
    } else {
      split.ours.push_back(*word);
      has_model = true;
    }
  }
  if (!has_model) {
    const auto model = std::find_if(split.petsc.begin(), split.petsc.end(), is_named_like_model);
    if (model != split.petsc.end()) {
      split.ours.push_back(*model);
      split.petsc.erase(model);
    }
  }
  return split;
}

}  // namespace ritzlp::cli
