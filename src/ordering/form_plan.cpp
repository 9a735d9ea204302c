#include "ordering/form_plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "model/matrix.hpp"
#include "ordering/elimination.hpp"
#include "ordering/parameters.hpp"
#include "sparse/sort.hpp"

namespace ritzlp {

struct FormPlanner::Choice {
  const SparseMatrix* a = nullptr;
  bool is_dual = false;
  Index longest_ordinary = 0;
  double linking = 0, columns = 0;
  double bare = 0;                     // rows with no entry outside the linking columns
  double products = 0;                 // that form the ordinary columns' cliques
  double edges = 0;                    // of K's graph, about
  double incomplete_work = kInfinity;  // of an iteration under an incomplete CCF, at a guess
  std::optional<double> work = {};
  std::vector<Index> order = {};
  bool is_reported = false;

  double vertices() const { return a->rows + linking; }
  // What an iteration costs beside the factor.
  double passes() const {
    return tuning::kWorkOfAVertex * vertices() + tuning::kWorkOfAColumn * columns + products;
  }
  // The price by which choices are compared, if the factor costs this much an iteration.
  double with(double factor_work) const {
    const auto root_of_share = [&](double count) { return std::sqrt(count / (1 + vertices())); };
    const double handicap = 1 + tuning::kLinkingHandicap * root_of_share(linking) +
                            tuning::kBareRowHandicap * root_of_share(bare) +
                            (is_dual ? tuning::kDualHandicap : 0);
    return handicap * (passes() + factor_work) + (linking > 0 ? tuning::kLeastLinkingSaving : 0) +
           (is_dual ? tuning::kLeastDualSaving : 0);
  }
  double least() const {
    return with(std::min(FactorSize{.entries = edges}.iteration_work(), incomplete_work));
  }
  double guess() const {
    return with(std::min(tuning::kUsualWorkPerEdge * edges,
                         dense_factor_size(vertices()).iteration_work()));
  }
  double price() const { return with(std::min(work.value(), incomplete_work)); }
  double effort() const {
    return tuning::kOrderingWorkPerEdge * (edges + vertices()) + 2 * products;
  }
};

namespace {

using Choice = FormPlanner::Choice;

// Cliques overlap, so their edges are counted in a sample of the rows.
double clique_edges(const Choice& choice, const SparseMatrix& rows) {
  constexpr double kFewestSamples = 32, kMostSamples = 1000;
  const SparseMatrix& a = *choice.a;
  const double affordable = a.rows * static_cast<double>(a.nonzeros()) / choice.products;
  const auto stride =
      static_cast<Index>(a.rows / std::clamp(affordable, kFewestSamples, kMostSamples)) | 1;
  std::vector<Index> seen(a.rows, -1);
  double found = 0, visited = 0;
  for (Index i = stride / 2; i < a.rows; i += stride) {
    seen[i] = i;
    for (Offset p = rows.start[i]; p < rows.start[i + 1]; ++p) {
      const Index j = rows.index[p];
      if (a.length(j) > choice.longest_ordinary) continue;
      visited += a.length(j) - 1;
      for (Offset q = a.start[j]; q < a.start[j + 1]; ++q) {
        found += std::exchange(seen[a.index[q]], i) != i ? 1 : 0;
      }
    }
  }
  return choice.products * (found + 1) / (visited + 1);
}

double bare_rows(const Choice& choice, const Slacks& slacks) {
  const SparseMatrix& a = *choice.a;
  if (choice.linking == 0) return 0;
  std::vector<char> is_covered = slacks.in_row;
  is_covered.resize(a.rows, 0);
  for (Index j = 0; j < a.columns(); ++j) {
    for (Offset p = a.start[j]; p < a.start[j + 1] && a.length(j) <= choice.longest_ordinary; ++p) {
      is_covered[a.index[p]] = 1;
    }
  }
  return static_cast<double>(std::ranges::count(is_covered, 0));
}

// From the fewest linking columns to the most. Each has clearly fewer edges than the one before.
// `rows` gives the transpose of `a`.
void add_choices(const SparseMatrix& a, const std::function<const SparseMatrix&()>& rows,
                 bool is_dual, const Slacks& slacks, std::vector<Choice>& choices) {
  const auto nonzeros = static_cast<double>(a.nonzeros());
  std::optional<Choice> last;
  for (const Index length : tuning::kLongestOrdinary) {
    Choice choice{&a, is_dual, length, 0, a.columns() + slacks.columns};
    double largest_clique = 0;
    for (Index j = 0; j < a.columns(); ++j) {
      const double own = a.length(j), pairs = own > length ? 0 : own * (own - 1) / 2;
      choice.linking += own > length ? 1 : 0;
      choice.edges += own > length ? own : 0;
      choice.products += pairs;
      largest_clique = std::max(largest_clique, pairs);
    }
    if (last && choice.linking == last->linking) continue;
    if (largest_clique > tuning::kMostRivalGuess * nonzeros) continue;
    const double in_cliques =
        choice.products > 2 * nonzeros ? clique_edges(choice, rows()) : choice.products;
    choice.edges += std::min(in_cliques, 0.5 * a.rows * a.rows);
    choice.bare = bare_rows(choice, slacks);
    if (last && choice.guess() > tuning::kLeastGuessedGain * last->guess()) continue;
    // That drops no entry of a linking column, and so needs the fewest.
    if (!last)
      choice.incomplete_work = tuning::kDearWorkPerEntry * std::max(nonzeros, choice.edges);
    choices.push_back(*(last = choice));
  }
}

void price(Choice& choice) {
  if (choice.work) return;
  const Graph graph = row_graph(*choice.a, longer_than(*choice.a, choice.longest_ordinary));
  Elimination elimination =
      eliminate(graph, minimum_degree_order(graph, graph.size()), graph.size());
  choice.order = std::move(elimination.order);
  choice.work = factor_size(elimination.count).iteration_work();
}

std::string describe(const Choice& choice) {
  return fmt::format("Priced: the {} form with {:.0f} linking columns, work {:.1e} an iteration",
                     choice.is_dual ? "dual" : "primal", choice.linking,
                     choice.passes() + choice.work.value());
}

}  // namespace

std::vector<Index> longer_than(const SparseMatrix& a, Index length) {
  std::vector<Index> columns = index_range(0, a.columns());
  std::erase_if(columns, [&](Index j) { return a.length(j) <= length; });
  columns.shrink_to_fit();
  return columns;
}

double dear_incomplete_work(const SparseMatrix& a) {
  const SparseMatrix rows = transpose(a);
  std::vector<Choice> choices;
  add_choices(
      a, [&]() -> const SparseMatrix& { return rows; }, false, {}, choices);
  return choices.front().incomplete_work;
}

FormPlanner::FormPlanner(const SparseMatrix& a, Slacks primal, std::optional<Slacks> dual)
    : primal_(std::move(primal)), dual_(std::move(dual)) {
  const auto rows = [&]() -> const SparseMatrix& {
    return transposed_ ? *transposed_ : transposed_.emplace(transpose(a));
  };
  add_choices(a, rows, false, primal_, choices_);
  if (dual_ && a.columns() <= tuning::kMostDualRows * a.rows) {
    add_choices(
        rows(), [&]() -> const SparseMatrix& { return a; }, true, *dual_, choices_);
  }
  // The first may win unpriced, so a bold one must be guessed at clearly less.
  std::ranges::stable_sort(choices_, {}, [](const Choice& choice) {
    const bool is_bold = choice.is_dual || choice.longest_ordinary < tuning::kLongestShortColumn;
    return (is_bold ? tuning::kBoldGuessMargin : 1) * choice.guess();
  });
  const double most = tuning::kMostRivalGuess * choices_.front().guess();
  std::erase_if(choices_, [&](const Choice& choice) { return choice.guess() > most; });
}

FormPlanner::~FormPlanner() = default;

FormGuess FormPlanner::guess() const {
  const Choice& first = choices_.front();
  return {first.a, first.is_dual ? &dual_.value() : &primal_, first.longest_ordinary};
}

bool FormPlanner::has_rivals() const { return choices_.size() > 1; }

FormPlan FormPlanner::plan(const std::function<void(const std::string&)>& say) {
  Choice* best = choices_.data();
  const auto compare = [&](Choice& rival) {
    for (Choice* choice : {best, &rival}) {
      price(*choice);
      if (say && !std::exchange(choice->is_reported, true)) say(describe(*choice));
    }
    // Of two incomplete factors, the one with less fill to drop is the better hope.
    const bool both_dear = best->work > best->incomplete_work && rival.work > rival.incomplete_work;
    if (both_dear ? rival.work < best->work : rival.price() < best->price()) best = &rival;
  };
  double spent = 0, fallback = kInfinity;
  for (const Choice& choice : choices_) {
    fallback = std::min(fallback, choice.with(tuning::kUsualShareOfDear * choice.incomplete_work));
  }
  for (Choice& rival : std::span(choices_).subspan(1)) {
    price(*best);
    // A complete factor is not worth much search where an incomplete one usually costs less.
    const double saving = std::min(best->price(), fallback) - rival.least();
    const double allowed =
        std::max(tuning::kIterationsToSpendOrdering * saving, tuning::kNegligibleOrdering);
    const bool is_sure = rival.with(rival.incomplete_work) < best->price();
    if (!is_sure && (saving <= 0 || spent + rival.effort() > allowed)) continue;
    spent += rival.effort();
    compare(rival);
  }
  return {best->is_dual, best->longest_ordinary, std::move(best->order), best == choices_.data()};
}

}  // namespace ritzlp
