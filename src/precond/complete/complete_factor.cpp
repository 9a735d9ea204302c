#include "precond/complete/complete_factor.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ordering/core.hpp"
#include "ordering/parameters.hpp"
#include "precond/complete/border_pattern.hpp"
#include "precond/parameters.hpp"
#include "sparse/sort.hpp"
#include "triangular/dense_cholesky.hpp"

namespace ritzlp {
namespace {

// The rows of the panels from `from` on, one column for each.
SparseMatrix rows_of(const Panels& panels, Index from, Index vertices) {
  SparseMatrix rows;
  rows.rows = vertices;
  for (Index s = from; s < panels.count(); ++s) {
    rows.index.insert(rows.index.end(), panels.rows(s).begin(), panels.rows(s).end());
    rows.end_column();
  }
  return rows;
}

Panels panels_of(SparseMatrix rows) {
  Panels panels{{}, std::move(rows.start), std::move(rows.index)};
  for (std::size_t s = 0; s + 1 < panels.row_start.size(); ++s) {
    panels.first.push_back(panels.row[panels.row_start[s]]);
  }
  panels.first.push_back(rows.rows);
  return panels;
}

}  // namespace

CompleteFactor::CompleteFactor(const RowTree& tree, const SparseMatrix& pattern,
                               std::vector<Sign> sign)
    : tree_(tree),
      busy_tree_(tree.without_idle_ranks()),
      pattern_(pattern),
      sign_(std::move(sign)),
      order_(index_range(0, tree.size())),
      child_panels_(tree.owned_levels()),
      fronts_(tree.owned_levels()) {
  analyse();
}

// Returns the number of entries below the diagonal in each column.
std::vector<Index> CompleteFactor::analyse_interior() {
  const Graph graph = symmetric_graph(std::array{&pattern_});
  Elimination elimination = eliminate(graph, order_, tree_.end(0));
  supernodes_ = find_supernodes(graph, elimination, std::array{tree_.end(0)}, sign_);
  return std::move(elimination.count);
}

void CompleteFactor::analyse_border(std::span<Index> count) {
  const Index interior = tree_.end(0);
  const Graph graph = border_graph(pattern_, interior, supernodes_.panels, child_panels_);
  const Elimination elimination = eliminate(graph, index_range(0, graph.size()), 0);
  std::ranges::copy(elimination.count, count.subspan(interior).begin());
  std::vector<Index> breaks;
  bool passes_on = tree_.owned() == 0;  // entries, which then need no room for fill
  for (int level = 0; level < tree_.owned_levels(); ++level) {
    breaks.push_back(tree_.end(level) - interior);
    const Panels& child = child_panels_[level];
    passes_on = passes_on && (level == 0 || child.count() == tree_.size() - child.first.front());
  }
  replace_border(
      supernodes_.panels, interior,
      passes_on ? plain_panels(graph) : find_supernodes(graph, elimination, breaks, {}).panels);
}

void CompleteFactor::analyse() {
  Team& team = tree_.team();
  const int levels = tree_.owned_levels();
  std::vector<Index> count = analyse_interior();
  std::vector<FactorPrice> below(levels);
  Offset largest_message = 0;
  for (int level = 1; level < levels; ++level) {
    SparseMatrix rows;
    tree_.receive_from_child(rows, level);
    team.receive_bytes(&below[level], sizeof(FactorPrice), tree_.child(level));
    const Panels& panels = child_panels_[level] = panels_of(std::move(rows));
    largest_message = std::max(largest_message, panels.values(0, panels.count()));
  }
  analyse_border(count);
  const Panels& panels = supernodes_.panels;

  const auto size_of = [&](Index begin, Index end) {
    return factor_size(std::span(count).subspan(begin, end - begin));
  };
  interior_ = size_of(0, tree_.end(0));
  owned_ = size_of(0, tree_.owned());
  nonzeros_ = static_cast<Offset>(owned_.entries) + tree_.owned();
  FactorPrice path;
  factor_work_ = 0;
  first_panel_.assign(1, 0);
  for (int level = 0; level < levels; ++level) {
    first_panel_.push_back(panels.starting_at(tree_.end(level)));
    const FactorSize own = size_of(tree_.begin(level), tree_.end(level));
    const Index from = first_panel_[level], to = first_panel_[level + 1];
    double work = own.factor_work() + panels.scatter_work(from, to);
    fronts_[level] =
        fronts_worth_sharing(panels, from, to, {team.rank(), tree_.end_rank(level) - team.rank()});
    for (const FrontPlan& front : fronts_[level]) work -= front.saving;
    factor_work_ += work;
    path.factor_work = std::max(path.factor_work, below[level].factor_work) + work;
    path.solve_work = std::max(path.solve_work, below[level].solve_work) + own.solve_work();
  }
  if (tree_.has_parent()) {
    tree_.send_to_parent(rows_of(panels, first_panel_.back(), tree_.size()));
    team.send_bytes(&path, sizeof path, tree_.parent());
  }
  announce_fronts();
  const double bytes = SupernodalFactor::bytes(supernodes_, pattern_) +
                       8.0 * static_cast<double>(largest_message + front_room_);
  const auto most = team.reduced(
      std::array{path.factor_work, path.solve_work, bytes, dissection_work()}, MPI_MAX);
  price_ = {team.sum(static_cast<double>(nonzeros_)), most[0], most[1], most[2], most[3]};
}

// Each separator passes down the duties of those above it, and its own before them.
void CompleteFactor::announce_fronts() {
  Team& team = tree_.team();
  std::vector<FrontDuty> all;
  if (tree_.has_parent()) team.receive(all, tree_.parent());
  for (int level = tree_.owned_levels() - 1; level > 0; --level) {
    for (auto front = fronts_[level].rbegin(); front != fronts_[level].rend(); ++front) {
      all.insert(all.begin(), front->duty);
    }
    team.send(all, tree_.child(level));
  }
  duties_.clear();
  front_room_ = 0;
  for (const FrontDuty& duty : all) {
    if (!duty.ranks.contains(team.rank())) continue;
    front_room_ = std::max(front_room_, duty.room);
    if (duty.ranks.first == team.rank()) continue;
    duties_.push_back(duty);
    factor_work_ += duty.work;
  }
}

double CompleteFactor::dissection_work() const {
  return tuning::kMetisWorkPerEdge * static_cast<double>(pattern_.start[tree_.end(0)]);
}

int CompleteFactor::try_nested_dissection(double most_bytes, double iterations) {
  Team& team = tree_.team();
  bool better = false;
  team.together([&] {
    // A better order may save most of the arithmetic, but little of the rest.
    double hope = iterations * interior_.products / tuning::kProductsAnOperation;
    hope -= tuning::kCoreWorkPerEdge * static_cast<double>(pattern_.start[tree_.end(0)]);
    if (hope <= 0) return;
    const std::array triangles{&pattern_};
    const Graph graph = symmetric_graph(triangles);
    const Core core(graph, tree_.end(0));
    if (hope <= tuning::kMetisWorkPerEdge * core.edges()) return;
    std::vector<Index> order = core.dissected_order();
    for (Index i = tree_.end(0); i < tree_.size(); ++i) order.push_back(i);
    const Elimination elimination = eliminate(graph, order, tree_.end(0));
    const FactorSize size = factor_size(std::span(elimination.count).first(tree_.end(0)));
    better = size.iteration_work() < interior_.iteration_work();
    if (better) order_ = std::move(order);
  });
  const auto improved = static_cast<int>(team.sum(better ? 1 : 0));
  if (improved == 0) return 0;
  analyse();
  if (price_.bytes <= most_bytes) return improved;
  order_ = index_range(0, tree_.size());
  analyse();
  return 0;
}

// By place in the order. The ranks' parts are summed on the way up the tree.
std::vector<double> CompleteFactor::magnitudes(const SymmetricMatrix& part) const {
  std::vector<double> magnitude(tree_.size());
  for (Index k = 0; k < tree_.size(); ++k) {
    magnitude[k] = std::max(0.0, part.diagonal[supernodes_.order[k]]);
  }
  return magnitude;
}

// The helpers wait for every front, so each is begun even after a stop, and ends at once.
void CompleteFactor::eliminate_level(int level, double* magnitude, const FrontTools& tools) {
  SupernodalFactor& factor = factor_.value();
  Index next = first_panel_[level];
  const auto eliminate_up_to = [&](Index end) {
    finished_ = finished_ && factor.eliminate(next, end, magnitude, tools.floor, tools.stop);
  };
  for (const FrontPlan& front : fronts_[level]) {
    eliminate_up_to(front.from);
    if (!lead_front(front, factor, magnitude, tools)) finished_ = false;
    next = front.to;
  }
  eliminate_up_to(first_panel_[level + 1]);
}

void CompleteFactor::factorize(const SymmetricMatrix& part, double sigma) {
  Team& team = tree_.team();
  if (!factor_) {
    team.together([&] {
      front_values_.resize(front_room_);
      factor_.emplace(supernodes_, pattern_, sign_);
    });
  }
  SupernodalFactor& factor = factor_.value();
  factor.assign(part);
  std::vector<double> magnitude = magnitudes(part);
  finished_ = true;
  const FrontTools tools{team,
                         {sigma, kReplacedPivot},
                         [&] { return !finished_ || team.wants_stop().has_value(); },
                         front_values_};
  tree_.sweep_up(magnitude.data(), [&](int level) {
    if (level > 0) {
      team.receive(inbox_, tree_.child(level));
      if (finished_) factor.add(child_panels_[level], inbox_.data());
    }
    eliminate_level(level, magnitude.data(), tools);
  });
  if (tree_.has_parent()) team.send(factor.values_from(first_panel_.back()), tree_.parent());
  for (const FrontDuty& duty : duties_) {
    if (!help_with_front(duty, tools)) finished_ = false;
  }
  team.count_work(factor_work_);
  // A wish to stop is seen again by all, unless an observer has withdrawn it.
  if (team.max(finished_ ? 0 : 1) > 0)
    throw Stopped{team.agreed_stop().value_or(Status::kInterrupted)};
}

void CompleteFactor::release() {
  factor_.reset();
  inbox_ = std::vector<double>();
  front_values_ = std::vector<double>();
}

void CompleteFactor::apply(double* x) const {
  const SupernodalFactor& factor = factor_.value();
  const std::vector<Index>& order = supernodes_.order;
  permuted_.resize(tree_.size());
  double* y = permuted_.data();
  for (Index k = 0; k < tree_.size(); ++k) y[k] = x[order[k]];
  busy_tree_.solve_up(
      y, [&](int level) { factor.forward(first_panel_[level], first_panel_[level + 1], y); });
  busy_tree_.solve_down(
      y, [&](int level) { factor.backward(first_panel_[level], first_panel_[level + 1], y); });
  for (Index k = 0; k < tree_.owned(); ++k) x[order[k]] = y[k];
  tree_.team().count_work(owned_.solve_work());
}

}  // namespace ritzlp
