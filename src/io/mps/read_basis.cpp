#include "io/mps/read_basis.hpp"

#include <algorithm>

#include "io/mps/mps_lines.hpp"
#include "io/mps/mps_names.hpp"
#include "io/mps/mps_rules.hpp"
#include "io/name_table.hpp"

namespace ritzlp {
namespace {

void match(const std::vector<std::string>& listed, const std::vector<BasisStatus>& statuses,
           const std::vector<std::string>& own, const std::vector<std::string>& as_written,
           std::vector<BasisStatus>& matched) {
  NameTable table(listed);
  table.index_all();
  for (Index k = 0; k < std::ssize(matched); ++k) {
    Index source = listed.empty() ? k : table.find(as_written[k]);
    if (source == NameTable::kMissing && !own.empty()) source = table.find(own[k]);
    if (source >= 0 && source < std::ssize(statuses)) matched[k] = statuses[source];
  }
}

}  // namespace

Start read_basis(const Source& source) {
  using enum BasisStatus;
  Start start;
  MpsLines lines(source, first_line_of(source));
  for (MpsLine line; lines.next(line);) {
    const std::string_view word = line.field[0];
    if (is_keyword(word, "ENDATA")) return start;
    if (word.front() == '*' || is_keyword(word, "NAME")) continue;
    const bool is_exchange = is_any_keyword(word, {"XU", "XL"});
    if (is_exchange ? line.count < 3
                    : line.count < 2 || !is_any_keyword(word, {"UL", "LL", "BS"})) {
      source.fail(line.begin, "expected a record of a basis, such as XU COLUMN ROW, found " +
                                  quote(trim(rest_of_line(line.begin))));
    }
    start.column_names.emplace_back(line.field[1]);
    start.column_basis.push_back(is_keyword(word, "UL")   ? kUpper
                                 : is_keyword(word, "LL") ? kLower
                                                          : kBasic);
    if (!is_exchange) continue;
    start.row_names.emplace_back(line.field[2]);
    start.row_basis.push_back(is_keyword(word, "XU") ? kUpper : kLower);
  }
  source.fail(source.end(), mps::kNoEnd);
}

Solution match_basis(const Model& model, const Start& start) {
  const MpsNames names = basis_names(model);
  Solution statuses;
  statuses.column_basis.assign(model.columns(), BasisStatus::kLower);
  statuses.row_basis.assign(model.rows(), BasisStatus::kBasic);
  match(start.column_names, start.column_basis, model.column_names, names.columns,
        statuses.column_basis);
  match(start.row_names, start.row_basis, model.row_names, names.rows, statuses.row_basis);
  return statuses;
}

}  // namespace ritzlp
