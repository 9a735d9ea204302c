// The records of one piece of an MPS file, as the parser finds them. What their names stand for is
// known on other ranks, and is asked for later, for the whole piece at once.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "io/mps/mps_parser.hpp"
#include "parallel_io/findings.hpp"
#include "parallel_io/key_table.hpp"

namespace ritzlp::mps {

// The names are views into the piece. A record whose number was refused is still here, without
// effect, since a fault in its name comes first.
struct Records {
  struct Row {
    std::string_view name;
    Line line;
    char type;
  };
  // Adjacent records of one column. Entries before the first belong to an earlier piece's column.
  struct Column {
    std::string_view name;
    Line line;
    std::uint32_t first_entry;
    bool is_integer, precedes_markers;
  };
  struct Entry {
    Moment moment;
    double value;
    std::uint32_t row;  // in row_keys
  };
  struct HugeEntry {
    std::size_t entry;
    std::string_view number;
  };
  struct Side {
    Moment moment;
    double value;       // kNotGiven if it was refused
    std::uint32_t row;  // in row_keys
    bool is_range;
  };
  struct Bound {
    std::string_view column;
    Moment moment;
    double value;  // kNotGiven if it was refused
    BoundType type;
  };

  struct Product {
    std::string_view one, other;
    Moment moment;
    double value;
    PairRule rule;
  };

  void clear();

  std::vector<Row> rows;
  std::vector<Column> columns;
  std::vector<Entry> entries;
  std::vector<HugeEntry> huge_entries;
  std::optional<bool> last_marker;  // whether it opened integer columns
  std::vector<Side> sides;
  std::vector<Bound> bounds;
  std::vector<NameKey> bound_keys;
  std::vector<Product> products;
  // The rows that entries and sides name, with few repeats.
  std::vector<std::string_view> row_names;
  std::vector<NameKey> row_keys;
};

// Which fields of a piece are the names of rows, and of columns before that piece.
struct KnownNames {
  KeyTable rows, columns;
};

// The keys of all that could be a field, from `from` to the end of the piece.
std::vector<NameKey> keys_of_fields(const Source& piece, LineMark from, Layout layout);

// Thrown where the meaning of a line depends on whether a field is a name, and that is not known.
struct NeedsNames {};

// The parser's Builder. It stays within one stage.
class Recorder {
 public:
  // `known` may be null.
  Recorder(const Source& piece, Stage stage, bool relax, KnownNames* known, Records& records)
      : piece_(piece), stage_(stage), relax_(relax), known_(known), records_(records) {}

  void start_line(Line line) { moment_ = first_moment(line); }
  void add_row(char type, std::string_view name) {
    records_.rows.push_back({name, line_at(moment_), type});
  }

  void mark(bool integer) { records_.last_marker = integer; }
  void select_column(std::string_view name) {
    std::vector<Records::Column>& columns = records_.columns;
    if (columns.empty() || columns.back().name != name) {
      columns.push_back({name, line_at(moment_),
                         static_cast<std::uint32_t>(records_.entries.size()), false,
                         !records_.last_marker.has_value()});
    }
    if (!records_.last_marker.value_or(false)) return;
    if (!relax_) refuse_integer(piece_, name);
    columns.back().is_integer = true;
  }
  void add_entry(std::string_view row, std::string_view number) {
    records_.entries.push_back({++moment_, 0, note_row(row)});
    const double value = records_.entries.back().value = read_number(piece_, number);
    if (std::abs(value) < kInfiniteFrom) return;
    records_.huge_entries.push_back({records_.entries.size() - 1, number});
  }

  void set_side(bool is_range, std::string_view row, std::string_view number);
  void set_bound(BoundType type, std::string_view column, std::string_view number);

  void add_product(std::string_view one, std::string_view other, double value, PairRule rule) {
    records_.products.push_back({one, other, ++moment_, value, rule});
  }

  void prefetch_row(std::string_view /*name*/) const {}
  bool has_row(std::string_view name) const;
  bool has_column(std::string_view name);
  // Whether it has denied a column, which the bounds of an earlier piece might yet declare.
  bool has_denied_column() const { return has_denied_column_; }

 private:
  std::uint32_t note_row(std::string_view name) {
    const NameKey key = name_key(name);
    std::vector<NameKey>& keys = records_.row_keys;
    std::uint32_t& recent = recent_rows_[key.cache_bits % kRecentRows];
    if (recent < keys.size() && keys[recent] == key) return recent;
    recent = static_cast<std::uint32_t>(keys.size());
    keys.push_back(key);
    records_.row_names.push_back(name);
    return recent;
  }

  static constexpr std::size_t kRecentRows = 1 << 14;

  const Source& piece_;
  Stage stage_;
  bool relax_, has_denied_column_ = false;
  KnownNames* known_;
  Records& records_;
  Moment moment_ = 0;
  std::vector<std::uint32_t> recent_rows_ = std::vector<std::uint32_t>(kRecentRows);
};

}  // namespace ritzlp::mps
