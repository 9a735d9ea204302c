#include "solver/start_mapping.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "io/encoding.hpp"
#include "io/name_table.hpp"
#include "model/matrix.hpp"
#include "parallel/packing.hpp"
#include "parallel/relay.hpp"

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

double within_bounds(const StandardForm& form, Index j, double value) {
  return form.kind[j] == ColumnKind::kFree ? value : std::min(std::max(value, 0.0), form.upper[j]);
}

// The form's own columns, slacks and the copies that carry far bounds, each lie in one row, and
// take up what it lacks.
void fill_own_columns(const StandardForm& form, const Peers& peers,
                      const std::vector<char>& is_given, std::vector<double>& x) {
  const SparseMatrix& a = form.a;
  std::vector<double> activity = multiply(a, x);
  peers.combine_rows(activity, Combine::kSum);
  for (Index j = 0; j < a.columns(); ++j) {
    if (is_given[j] != 0 || a.length(j) != 1) continue;
    const Index i = a.index[a.start[j]];
    x[j] = within_bounds(form, j, (form.b[i] - activity[i]) / a.value[a.start[j]]);
  }
}

// The form's own rows each tie a free column to the copy with its bounds, and pass its reduced cost
// on to that copy.
void fill_own_rows(const StandardForm& form, Index given_rows, std::vector<double>& y) {
  const SparseMatrix& a = form.a;
  for (Index j = 0; j < a.columns(); ++j) {
    if (form.kind[j] != ColumnKind::kFree) continue;
    for (Offset p = a.start[j]; p < a.start[j + 1]; ++p) {
      if (a.index[p] < given_rows) continue;
      y[a.index[p]] += (form.c[j] - column_dot(a, j, y.data())) / a.value[p];
    }
  }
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

PrimalDual map_to_form(const Reduction& reduction, const StandardForm& form,
                       const PrimalDual& point) {
  const PrimalDual reduced = reduction.forward(point);
  const FormBlock& block = reduction.block();
  const FormMap& map = reduction.map();
  PrimalDual mapped{std::vector(form.a.columns(), 0.0), std::vector(form.a.rows, 0.0)};
  std::vector<char> is_given(form.a.columns(), 0);
  for (std::size_t j = 0; j < reduced.x.size(); ++j) {
    const Index source = map.source[j];
    if (source < 0) continue;
    mapped.x[source] = within_bounds(form, source, (reduced.x[j] - map.origin[j]) / map.unit[j]);
    is_given[source] = 1;
  }
  for (std::size_t i = 0; i < reduced.y.size(); ++i) {
    if (map.dual_unit[i] != 0) mapped.y[i] = reduced.y[i] / map.dual_unit[i];
  }
  fill_own_columns(form, block.peers(), is_given, mapped.x);
  fill_own_rows(form, static_cast<Index>(reduced.y.size()), mapped.y);
  return {block.own_columns(std::move(mapped.x)), block.own_rows(std::move(mapped.y))};
}

}  // namespace ritzlp
