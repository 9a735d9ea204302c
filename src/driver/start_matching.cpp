#include "driver/start_matching.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "comm/packing.hpp"
#include "comm/relay.hpp"
#include "io/name_table.hpp"
#include "io/text/encoding.hpp"

namespace ritzlp {
namespace {

// One list of a start: its names, and a number for each.
class StartList {
 public:
  StartList(const std::vector<std::string>& names, const std::vector<double>& numbers)
      : names_(names), numbers_(numbers), table_(names) {
    table_.index_all();
  }

  // The number for the model's entry k, which has this name; NaN if there is none.
  double find(Offset k, std::string_view name) const {
    Offset source = k;
    if (!names_.empty()) {
      // Most starts are in the model's order, and a model in memory may repeat a name.
      if (k >= std::ssize(names_) || names_[k] != name) source = table_.find(name);
      // A solution file holds a name that is not UTF-8 in a repaired spelling.
      if (source == NameTable::kMissing) source = table_.find(to_valid_utf8(std::string(name)));
    }
    return source >= 0 && source < std::ssize(numbers_) ? numbers_[source]
                                                        : std::numeric_limits<double>::quiet_NaN();
  }

 private:
  const std::vector<std::string>& names_;
  const std::vector<double>& numbers_;
  NameTable table_;
};

// Each rank shows rank 0 its names, and `matched` gets the finite numbers that the list has for
// them. Returns how many there are on all ranks.
Index match(Team& team, const std::function<StartList()>& make_list,
            const std::function<std::string(Index)>& own_name, std::vector<double>& matched) {
  enum Request : int { kNames, kNumbers };
  const auto look_up = [&](const Ask& ask) {
    const StartList list = make_list();
    Offset k = 0;
    for (int rank = 0; rank < team.size(); ++rank) {
      const std::string names = ask(rank, kNames, {});
      std::string numbers;
      for (std::string_view rest = names; !rest.empty();) {
        pack_value(numbers, list.find(k++, unpack_text(rest)));
      }
      ask(rank, kNumbers, numbers);
    }
  };
  Index count = 0;
  relay(team, look_up, [&](int request, std::string_view numbers) {
    std::string names;
    for (Index k = 0; k < std::ssize(matched); ++k) {
      if (request == kNames) {
        pack_text(names, own_name(k));
      } else if (const auto number = unpack_value<double>(numbers); std::isfinite(number)) {
        matched[k] = number;
        ++count;
      }
    }
    return names;
  });
  return static_cast<Index>(team.sum(count));
}

}  // namespace

MatchedStart match_start(const SpreadModel& spread, const Start* start) {
  const Model& model = spread.part();
  MatchedStart matched{{std::vector(model.columns(), 0.0), std::vector(model.rows(), 0.0)}};
  std::vector<double>& x = matched.point.x;
  matched.columns = match(
      spread.team(), [&] { return StartList(start->column_names, start->value); },
      [&](Index j) { return spread.column_name(j); }, x);
  matched.rows = match(
      spread.team(), [&] { return StartList(start->row_names, start->dual); },
      [&](Index i) { return spread.row_name(i); }, matched.point.y);
  spread.lend(matched.point.y);
  for (Index j = 0; j < model.columns(); ++j) {
    x[j] = std::min(std::max(x[j], model.column_lower[j]), model.column_upper[j]);
  }
  return matched;
}

}  // namespace ritzlp
