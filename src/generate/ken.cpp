// About n commodities share one network of n nodes and 1.5 n arcs. A chain of transit nodes leads
// from each source to a few sinks, and random arcs join the chains. Profits on the arcs make flow
// circulate up to the capacities, of which three in ten are shared by all commodities.
//
// Sending each source's supply down its own chain is feasible, and every column is bounded.
#include <algorithm>
#include <array>
#include <numeric>

#include "generate/families.hpp"

namespace ritzlp {
namespace {

// Measured on ken-07 to ken-18.
constexpr int kNonzerosPerTenNodes = 34;  // in one commodity
constexpr int kSharedPercent = 30;
constexpr int kLooseBoundPercent = 20;
constexpr int kTopProfitPercent = 20;
constexpr Index kTopProfitCents = 1'000'000;

Index integer_root(std::int64_t value) {
  Index root = 1;
  while (std::int64_t{root + 1} * (root + 1) <= value) ++root;
  return root;
}

struct Arc {
  Index tail, head;
  Index shared_row = -1;  // among the shared rows
};

// A source's way to its sinks, as ranges of arcs.
struct Chain {
  Index first_arc, first_exit, end;
};

// Sources come first among the nodes, and sinks last.
struct Network {
  Index nodes = 0, terminals = 0, shared_arcs = 0;
  std::vector<Arc> arcs;
  std::vector<Chain> chains;

  Index arc_count() const { return static_cast<Index>(arcs.size()); }
  Index first_sink() const { return nodes - terminals; }
};

void add_chains(Network& network, Random& random) {
  std::vector<std::vector<Index>> transit(network.terminals);
  for (Index node = network.terminals; node < network.first_sink(); ++node) {
    const Index chain =
        random.percent(60) ? node % network.terminals : random.below(network.terminals);
    transit[chain].push_back(node);
  }
  for (Index source = 0; source < network.terminals; ++source) {
    const Index first_arc = network.arc_count();
    Index tail = source;
    for (const Index node : transit[source])
      network.arcs.push_back({std::exchange(tail, node), node});
    const Index first_exit = network.arc_count();
    Index sink = source;
    for (Index exits = random.between(2, 3); exits > 0; --exits) {
      network.arcs.push_back({tail, network.first_sink() + sink % network.terminals});
      sink += random.between(1, network.terminals / 3);
    }
    network.chains.push_back({first_arc, first_exit, network.arc_count()});
  }
}

// Cross arcs come in bundles from few nodes, which leaves most transit nodes with two arcs.
void add_cross_arcs(Network& network, Index count, Random& random) {
  while (network.arc_count() < count) {
    const Index tail = random.below(network.first_sink());
    for (Index k = random.between(1, 5); k > 0 && network.arc_count() < count; --k) {
      const Index head = random.between(network.terminals, network.nodes - 1);
      if (head != tail) network.arcs.push_back({tail, head});
    }
  }
}

// The network whose arcs and shared arcs make `nonzeros` entries in each commodity.
Network make_network(Index nonzeros, Random& random) {
  Network network;
  network.nodes = nonzeros * 10 / kNonzerosPerTenNodes;
  network.terminals = std::max(3, std::min(2 * integer_root(network.nodes), network.nodes / 4));
  add_chains(network, random);
  add_cross_arcs(network, static_cast<Index>(std::int64_t{nonzeros} * 100 / (200 + kSharedPercent)),
                 random);
  network.shared_arcs = nonzeros - 2 * network.arc_count();
  std::vector<Index> order(network.arcs.size());
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  for (Index k = 0; k < network.shared_arcs; ++k) network.arcs[order[k]].shared_row = k;
  return network;
}

struct Commodity {
  std::vector<Index> supply;  // by node
  std::vector<Index> flow;    // by arc: one way to meet the supplies
};

Commodity make_commodity(const Network& network, Random& random) {
  Commodity commodity{std::vector<Index>(network.nodes), std::vector<Index>(network.arcs.size())};
  for (const Chain& chain : network.chains) {
    Index left = network.terminals;
    if (random.percent(40)) left += random.below(2 * network.terminals);
    std::fill(commodity.flow.begin() + chain.first_arc, commodity.flow.begin() + chain.first_exit,
              left);
    for (Index a = chain.first_exit; a < chain.end; ++a) {
      commodity.flow[a] = a + 1 == chain.end ? left : random.between(0, left * 2 / 3);
      left -= commodity.flow[a];
    }
  }
  for (Index a = 0; a < network.arc_count(); ++a) {
    commodity.supply[network.arcs[a].tail] += commodity.flow[a];
    commodity.supply[network.arcs[a].head] -= commodity.flow[a];
  }
  return commodity;
}

}  // namespace

Model generate_ken(std::int64_t nonzeros, Random& random, Selection& selection) {
  const Index commodities = integer_root(nonzeros * 10 / kNonzerosPerTenNodes);
  // The slack columns have about an eighth of one commodity's entries.
  const auto each = static_cast<Index>((8 * nonzeros + 4 * commodities) / (8 * commodities + 1));
  const Network network = make_network(each, random);
  const Index first_shared_row = commodities * network.nodes;
  const Index usual_bound = 2 * network.terminals;
  const double loose_bound = 0.5 * usual_bound * network.terminals * commodities;

  Model model;
  selection.reserve(model);
  selection.expect_rows(first_shared_row + network.shared_arcs);
  std::vector<std::int64_t> load(network.shared_arcs);
  for (Index k = 0; k < commodities; ++k) {
    const Commodity commodity = make_commodity(network, random);
    const Index first_row = selection.next_row();
    for (const Index supply : commodity.supply) selection.add_row(model, supply, supply);
    for (Index a = 0; a < network.arc_count(); ++a) {
      const Arc& arc = network.arcs[a];
      const Index cents =
          random.percent(kTopProfitPercent) ? kTopProfitCents : random.between(1, kTopProfitCents);
      const double upper = random.percent(kLooseBoundPercent)
                               ? loose_bound
                               : std::max(usual_bound, commodity.flow[a]);
      if (arc.shared_row >= 0) load[arc.shared_row] += commodity.flow[a];
      const int length = arc.shared_row < 0 ? 2 : 3;
      if (!selection.takes_columns(length)) continue;
      const std::array<Entry, 3> entries = {{{first_row + arc.tail, 1},
                                             {first_row + arc.head, -1},
                                             {first_shared_row + arc.shared_row, 1}}};
      model.add_column(-cents / 100.0, 0, upper, std::span(entries).first(length));
    }
  }
  // As in the originals, a shared capacity is an equation with a slack column.
  const std::int64_t usual_capacity = std::int64_t{usual_bound} * commodities;
  for (const std::int64_t least : load) {
    const auto capacity = static_cast<double>(std::max(usual_capacity, least + least / 10));
    const std::array<Entry, 1> slack = {{{selection.add_row(model, capacity, capacity), 1}}};
    if (selection.takes_columns(1)) model.add_column(0, 0, loose_bound, slack);
  }
  return model;
}

}  // namespace ritzlp
