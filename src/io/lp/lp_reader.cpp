// Reads a whole CPLEX LP text into a model.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/lp/lp_queue.hpp"
#include "io/lp/lp_rules.hpp"
#include "io/name_table.hpp"
#include "io/number.hpp"
#include "io/quadratic_terms.hpp"
#include "io/readers.hpp"
#include "model/matrix.hpp"
#include "model/reserve.hpp"

namespace ritzlp {
namespace {

// Collects the model row by row, as the file gives it. It may run on a spare core, so it shares no
// cache line with the parser.
class alignas(64) Builder final : public lp::Sink {
 public:
  // An array that grows is copied to fresh pages again and again, so its size is guessed. Most
  // rows have a name, and most terms a sign.
  Builder(const Source& source, Warnings& warnings) : source_(source), warnings_(warnings) {
    constexpr std::size_t kSamples = 256, kSample = 1024;
    const std::string_view text = source.text();
    const std::size_t stride = std::max(kSample, text.size() / kSamples);
    std::size_t rows = 0, terms = 0;
    for (std::size_t at = 0; at < text.size(); at += stride) {
      for (const char c : text.substr(at, kSample)) {
        rows += c == ':' ? 1 : 0;
        terms += c == ':' || c == '+' || c == '-' ? 1 : 0;
      }
    }
    const auto in_whole = [&](std::size_t count) { return (count + count / 4) * stride / kSample; };
    reserve_large(model_.row_names, in_whole(rows));
    reserve_large(model_.row_lower, in_whole(rows));
    reserve_large(model_.row_upper, in_whole(rows));
    reserve_large(row_places_, in_whole(rows));
    reserve_large(by_rows_.start, in_whole(rows));
    reserve_large(by_rows_.index, in_whole(terms));
    reserve_large(by_rows_.value, in_whole(terms));
    // A column seldom has fewer than two terms, or less text than this.
    constexpr std::size_t kTextPerColumn = 64;
    const std::size_t columns = std::min(in_whole(terms) / 2, text.size() / kTextPerColumn);
    reserve_large(model_.column_names, columns);
    reserve_large(column_states_, columns);
    for (auto* values : {&model_.cost, &model_.column_lower, &model_.column_upper}) {
      reserve_large(*values, columns);
    }
  }

  void prefetch(std::string_view column) const { columns_.prefetch(column); }

  void add_term(std::string_view column, double coefficient) override {
    const Index j = find_or_add(column);
    Index& term = column_states_[j].term;
    if (term >= std::ssize(terms_) || terms_[term].column != j) {
      term = static_cast<Index>(terms_.size());
      terms_.push_back({j, 0});
    }
    terms_[term].coefficient += coefficient;
    if (!model_.row_names.empty() && std::abs(terms_[term].coefficient) >= kInfiniteFrom) {
      source_.fail(column.data(), fmt::format("the coefficient of {} is infinite", quote(column)));
    }
  }

  void add_product(std::string_view one, std::string_view other, double coefficient) override {
    add_quadratic_term({find_or_add(one), find_or_add(other), coefficient, 0, PairRule::kAdded},
                       quadratic_terms_);
  }

  void end_objective() override {
    for (const Term& term : terms_) model_.cost[term.column] = as_cost(term.coefficient);
    terms_.clear();
  }

  void open_row(std::string_view name) override {
    require_index_fits(source_, row_places_.size(), name);
    model_.row_names.emplace_back(name);
    row_places_.push_back(name.data());
  }

  void end_row(double lower, double upper) override {
    if (lp::is_unreachable(lower, upper)) source_.fail(row_places_.back(), lp::kUnreachableRow);
    for (const Term& term : terms_) {
      if (term.coefficient != 0) by_rows_.push(term.column, term.coefficient);
    }
    by_rows_.end_column();
    terms_.clear();
    model_.row_lower.push_back(lower);
    model_.row_upper.push_back(upper);
  }

  void set_bound(std::string_view column, bool is_lower, double value) override {
    const Index j = find_or_add(column);
    const lp::ColumnFlag side = is_lower ? lp::kLowerGiven : lp::kUpperGiven;
    Column& state = column_states_[j];
    replace_bound(source_, warnings_, column, is_lower, (state.flags & side) != 0,
                  (is_lower ? model_.column_lower : model_.column_upper)[j], value);
    state.flags |= side;
    if (!is_lower) state.upper_place = column.data();
  }

  void declare_integer(std::string_view column, bool binary) override {
    const Index j = find_or_add(column);
    if (binary) column_states_[j].flags |= lp::kBinary;
  }

  Model finish(const lp::State& end) {
    model_.sense = end.sense;
    model_.offset = end.offset;
    by_rows_.rows = static_cast<Index>(model_.cost.size());
    std::future<void> transposed = run_aside([&] { model_.matrix = transpose(by_rows_); });
    model_.hessian = assemble_hessian(std::move(quadratic_terms_), model_.column_names, source_);
    for (const auto& [row, first] : make_names_unique(model_.row_names, lp::generated_row_name)) {
      warnings_.add(row_places_[row], model_.row_names[first],
                    "names more than one row; the later ones get a suffix");
    }
    transposed.get();
    for (Index j = 0; j < model_.columns(); ++j) {
      const Column& state = column_states_[j];
      if (!lp::settle_bounds(state.flags, model_.column_lower[j], model_.column_upper[j])) {
        warnings_.add(state.upper_place, model_.column_names[j], lp::kNegativeUpperBound);
      }
    }
    return std::move(model_);
  }

 private:
  struct Column {
    const char* upper_place = nullptr;
    Index term = 0;  // its position in the last expression that had it
    std::uint8_t flags = 0;
  };
  struct Term {
    Index column;
    double coefficient;
  };

  Index find_or_add(std::string_view name) {
    if (const Index j = columns_.find(name); j != NameTable::kMissing) return j;
    require_index_fits(source_, model_.cost.size(), name);
    model_.column_names.emplace_back(name);
    columns_.index_last();
    model_.cost.push_back(0);
    model_.column_lower.push_back(0);
    model_.column_upper.push_back(kInfinity);
    column_states_.emplace_back();
    return static_cast<Index>(model_.cost.size() - 1);
  }

  const Source& source_;
  Warnings& warnings_;
  Model model_;
  SparseMatrix by_rows_;
  std::vector<Term> terms_;
  std::vector<QuadraticTerm> quadratic_terms_;
  std::vector<const char*> row_places_;
  std::vector<Column> column_states_;
  NameTable columns_{model_.column_names};
};

}  // namespace

bool opens_like_lp(const Source& source) {
  if (trim(source.text()).starts_with('\\')) return true;
  const std::optional<lp::Header> first = lp::header_words(LpLexer(source));
  return first && lp::is_objective(first->section);
}

Model read_lp(const Source& source, bool relax, Warnings& warnings) {
  Builder builder(source, warnings);
  lp::State state;
  lp::parse_queued(source, {source.begin(), true}, false, relax, state, builder, warnings);
  return builder.finish(state);
}

}  // namespace ritzlp
