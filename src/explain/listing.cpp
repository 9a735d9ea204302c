#include "explain/listing.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "model/infinities.hpp"
#include "model/validate.hpp"

namespace ritzlp {
namespace {

constexpr std::size_t kMostListed = 20;
// A family that is small on every rank is not among the largest of all.
constexpr std::size_t kMostFamiliesARank = 1000;

template <class Entry>
void keep_largest(std::vector<Entry>& entries, std::size_t most) {
  // In single precision, shares that differ by their rounding alone keep the model's order.
  std::ranges::stable_sort(entries, std::greater(),
                           [](const Entry& entry) { return static_cast<float>(entry.share); });
  if (entries.size() > most) entries.resize(most);
}

std::string name_of(const Listed& own, bool is_row, Index k) {
  const std::vector<std::string>& names = is_row ? own.part.row_names : own.part.column_names;
  return !names.empty() ? names[k]
         : is_row       ? default_name('r', own.first_row + k)
                        : default_name('c', own.first_column + k);
}

// Without its name, and with its index in the part.
NamedLimit limit_of(const Listed& own, bool is_row, Index k, bool is_upper) {
  const Model& part = own.part;
  const double limit = is_row ? (is_upper ? part.row_upper : part.row_lower)[k]
                              : (is_upper ? part.column_upper : part.column_lower)[k];
  return {{}, k, is_row, is_upper, limit, (is_row ? own.solution.activity : own.solution.value)[k]};
}

std::vector<NamedLimit> name_largest(const Listed& own, std::vector<NamedLimit> limits) {
  keep_largest(limits, kMostListed);
  for (NamedLimit& limit : limits) {
    limit.name = name_of(own, limit.is_row, limit.index);
    limit.index += limit.is_row ? own.first_row : own.first_column;
  }
  return limits;
}

class Families {
 public:
  void add(const NameFamily& part) {
    NameFamily& family = by_name_[part.name];
    family = {part.name, family.members + part.members, family.share + part.share};
  }

  std::vector<NameFamily> largest(std::size_t most) const {
    std::vector<NameFamily> families;
    for (const auto& named : by_name_) families.push_back(named.second);
    keep_largest(families, most);
    return families;
  }

 private:
  std::map<std::string, NameFamily> by_name_;
};

}  // namespace

std::string family_of(std::string_view name) {
  if (const std::size_t bracket = name.find_first_of("[(", 1); bracket != name.npos) {
    return std::string(name.substr(0, bracket));
  }
  const auto is_digit = [&](std::size_t k) { return name[k] >= '0' && name[k] <= '9'; };
  std::string family;
  for (std::size_t k = 0; k < name.size(); ++k) {
    if (!is_digit(k)) family += name[k];
    if (is_digit(k) && (k == 0 || !is_digit(k - 1))) family += '#';
  }
  return family;
}

Explanation list_proof(const Listed& own, const Shares& shares) {
  std::vector<NamedLimit> members;
  Families families;
  for (const bool is_row : {true, false}) {
    for (Index k = 0; k < (is_row ? own.part.rows() : own.part.columns()); ++k) {
      const double share = (is_row ? shares.row : shares.column)[k];
      if (share == 0) continue;
      members.emplace_back(limit_of(own, is_row, k, share < 0)).share = std::abs(share);
      families.add({(is_row ? "rows " : "columns ") + family_of(name_of(own, is_row, k)), 1,
                    std::abs(share)});
    }
  }
  Explanation explanation;
  explanation.members = std::ssize(members);
  explanation.suspects = name_largest(own, std::move(members));
  explanation.families = families.largest(kMostFamiliesARank);
  return explanation;
}

Explanation list_violations(const Listed& own,
                            const std::function<double(bool, Index)>& allowance) {
  Explanation explanation;
  std::vector<NamedLimit> violated;
  for (const bool is_row : {true, false}) {
    const std::vector<double>& values = is_row ? own.solution.activity : own.solution.value;
    const std::vector<double>& lower = is_row ? own.part.row_lower : own.part.column_lower;
    const std::vector<double>& upper = is_row ? own.part.row_upper : own.part.column_upper;
    for (Index k = 0; k < std::ssize(lower); ++k) {
      const double excess = std::max(lower[k] - values[k], values[k] - upper[k]);
      if (!(excess > 0) || std::isinf(excess) || excess <= allowance(is_row, k)) continue;
      NamedLimit& limit = violated.emplace_back(limit_of(own, is_row, k, values[k] > upper[k]));
      limit.share = excess;
      ++explanation.moves;
      if (violated.size() == kMostListed * kMostListed) keep_largest(violated, kMostListed);
    }
  }
  explanation.repair = name_largest(own, std::move(violated));
  return explanation;
}

Explanation join(std::span<const Explanation> parts) {
  Explanation whole;
  Families families;
  for (const Explanation& part : parts) {
    whole.members += part.members;
    whole.moves += part.moves;
    whole.suspects.insert(whole.suspects.end(), part.suspects.begin(), part.suspects.end());
    whole.repair.insert(whole.repair.end(), part.repair.begin(), part.repair.end());
    for (const NameFamily& family : part.families) families.add(family);
  }
  keep_largest(whole.suspects, kMostListed);
  keep_largest(whole.repair, kMostListed);
  whole.families = families.largest(kMostListed);
  return whole;
}

Explanation explain_proof(const Model& model, const Solution& solution, double tolerance) {
  const std::optional<Model> meant = spell_out_infinities(model);
  const Checker checker(meant ? *meant : model, tolerance);
  const Shares shares = solution.status == Status::kInfeasible
                            ? shares_of_row_ray(checker, solution.row_ray)
                            : shares_of_column_ray(checker.local(), solution.column_ray);
  return join(std::array{list_proof({model, solution}, shares)});
}

}  // namespace ritzlp
