// An evacuation over many days. Each day, patients of each kind arrive at bases, fly to a hub and
// on to an airfield, and are driven to a hospital, where they keep a bed. Seats, waiting rooms and
// handling are shared by all kinds; arrivals and beds are by kind.
//
// Leaving every patient behind, at a penalty, is feasible, and no cost is negative.
#include <algorithm>
#include <array>
#include <functional>

#include "generate/families.hpp"

namespace ritzlp {
namespace {

// Sizes, costs and capacities follow pds-06 to pds-20.
constexpr Index kKinds = 11;
constexpr Index kNonzerosPerDay = 1045;  // in one kind, at full size
constexpr Index kLeastDays = 2;
constexpr Index kSeats = 68;
constexpr double kWaitCost = 1440, kHandlingCost = 60;
constexpr double kLeftBehindCost = 99999, kLeftAtBaseCost = 66666, kLeftAtAirfieldCost = 33333;
constexpr Index kArrivalsPerDay = 4000;  // of all kinds, at full size
// Beds for this many days of arrivals, or for the whole horizon if that is longer.
constexpr Index kLeastBedDays = 100;

struct Shape {
  Index kinds, days;
  Index percent;  // of the full number of places
  Index scaled(Index count, Index least) const { return std::max(least, count * percent / 100); }
};

Shape choose_shape(std::int64_t nonzeros) {
  constexpr Index kLeastPerDay = 160;
  const auto kinds =
      static_cast<Index>(std::min<std::int64_t>(kKinds, nonzeros / (kLeastDays * kLeastPerDay)));
  const std::int64_t per_kind = nonzeros / kinds;
  const auto days = static_cast<Index>(
      std::max<std::int64_t>(kLeastDays, (per_kind + kNonzerosPerDay / 2) / kNonzerosPerDay));
  const auto percent = static_cast<Index>(per_kind * 100 / (std::int64_t{days} * kNonzerosPerDay));
  return {kinds, days, std::min(percent, 100)};
}

enum class Limit {
  kNone,
  kArrivals,  // each kind has its share of the capacity
  kBeds,      // likewise, with a share that differs by hospital
  kShared,    // one row for all kinds
  kSeated,    // one row for the kinds that lie, and one for those that sit
};

struct Arc {
  Index tail, head;
  double cost = 0;
  Limit limit = Limit::kNone;
  Index capacity = 0;  // for kBeds, the hospital

  int nonzeros() const { return limit >= Limit::kShared ? 3 : 2; }
};

struct Place {
  Index x, y;          // in minutes of driving
  Index size;          // a multiple of the smallest of its sort
  Index waiting = -1;  // the node where patients were left yesterday
};

bool has_room(const Place& airfield) { return airfield.size >= 3; }

constexpr Index kSource = 0, kSink = 1;

// One kind's network, which all kinds share. It is too large to keep, so each arc is only shown to
// a visitor.
class Network {
 public:
  Network(const Shape& shape, std::int64_t nonzeros, Random& random,
          std::function<void(const Arc&)> visit)
      : shape_(shape),
        visit_(std::move(visit)),
        random_(random),
        bases_(scatter(shape.scaled(13, 2))),
        hubs_(scatter(shape.scaled(2, 1))),
        airfields_(scatter(shape.scaled(24, 2))),
        hospitals_(scatter(shape.scaled(72, 6))) {
    const auto waiting_rooms = std::count_if(airfields_.begin(), airfields_.end(), has_room);
    const std::int64_t closing =
        2 * (1 + std::ssize(bases_) + std::ssize(hubs_) + waiting_rooms + std::ssize(hospitals_));
    rank_roads();
    for (Index day = 0; day < shape.days; ++day)
      add_day((nonzeros - closing) * (day + 1) / shape.days);
    close();
  }

  Index nodes() const { return nodes_; }
  const std::vector<Place>& hospitals() const { return hospitals_; }

 private:
  struct Road {
    Index airfield, hospital, minutes;
    Index rank;
  };

  std::vector<Place> scatter(Index count) {
    constexpr Index kWidth = 220, kHeight = 140;
    constexpr std::array<Index, 10> kSizes = {1, 1, 1, 1, 2, 2, 3, 5, 7, 12};
    std::vector<Place> places(count);
    for (Place& place : places) {
      place.x = random_.below(kWidth);
      place.y = random_.below(kHeight);
      place.size = kSizes[random_.below(kSizes.size())];
    }
    return places;
  }

  // Large airfields reach farther.
  void rank_roads() {
    for (Index a = 0; a < std::ssize(airfields_); ++a) {
      for (Index h = 0; h < std::ssize(hospitals_); ++h) {
        const Index distance = std::abs(airfields_[a].x - hospitals_[h].x) +
                               std::abs(airfields_[a].y - hospitals_[h].y);
        roads_.push_back(
            {a, h, 30 + distance, distance * 100 / (4 + std::min(airfields_[a].size, 5))});
      }
    }
    std::stable_sort(roads_.begin(), roads_.end(),
                     [](const Road& a, const Road& b) { return a.rank < b.rank; });
  }

  void add(const Arc& arc) {
    visit_(arc);
    nonzeros_ += arc.nonzeros();
  }

  // A new node, with an arc to it from `tail`.
  Index extend(Index tail, double cost, Limit limit, Index capacity) {
    add({tail, nodes_, cost, limit, capacity});
    return nodes_++;
  }

  // Today's node of a place with a waiting room.
  Index reopen(const Place& place, Index room) {
    return place.waiting < 0 ? nodes_++ : extend(place.waiting, kWaitCost, Limit::kShared, room);
  }

  void add_flight(Index from, Index to, Index minutes, Index most_aircraft) {
    add({from, to, static_cast<double>(minutes), Limit::kSeated,
         kSeats * random_.between(1, most_aircraft)});
  }

  void add_bases_and_hubs() {
    const Index arrivals = extend(kSource, 0, Limit::kArrivals, shape_.scaled(kArrivalsPerDay, 1));
    for (Place& hub : hubs_) hub.waiting = reopen(hub, 250);
    for (Place& base : bases_) {
      const Index gate = reopen(base, 50 * base.size);
      add({arrivals, gate});
      base.waiting = extend(gate, 0, Limit::kShared, 200 * base.size);
      for (const Place& hub : hubs_) {
        if (!random_.percent(20 + 8 * base.size)) continue;
        add_flight(base.waiting, hub.waiting, 480 + (base.x + hub.x) / 3, 2 + base.size / 2);
      }
    }
  }

  // Returns, for each airfield, the node where today's roads start.
  std::vector<Index> add_airfields() {
    std::vector<Index> exits;
    for (Place& airfield : airfields_) {
      const Index gate = reopen(airfield, 250);
      const Place& first_hub = hubs_[random_.below(static_cast<Index>(hubs_.size()))];
      for (const Place& hub : hubs_) {
        if (&hub != &first_hub && !random_.percent(3 * airfield.size)) continue;
        const Index minutes = 40 + std::abs(hub.x - airfield.x) + std::abs(hub.y - airfield.y);
        add_flight(hub.waiting, gate, minutes, 2 + airfield.size / 2);
      }
      if (has_room(airfield)) airfield.waiting = gate;
      exits.push_back(extend(gate, kHandlingCost, Limit::kShared, 2000));
    }
    return exits;
  }

  // The day's roads bring the network up to `nonzeros`.
  void add_day(std::int64_t nonzeros) {
    add_bases_and_hubs();
    const std::vector<Index> exits = add_airfields();
    for (Index h = 0; h < std::ssize(hospitals_); ++h) {
      Index& ward = hospitals_[h].waiting;
      ward = ward < 0 ? nodes_++ : extend(ward, 0, Limit::kBeds, h);
    }
    for (std::size_t k = 0; nonzeros_ + 1 < nonzeros; k = (k + 1) % roads_.size()) {
      const Road& road = roads_[k];
      if (random_.percent(15)) continue;
      add({exits[road.airfield], hospitals_[road.hospital].waiting,
           static_cast<double>(road.minutes)});
    }
  }

  void close() {
    add({kSource, kSink, kLeftBehindCost});
    for (const Place& base : bases_) add({base.waiting, kSink, kLeftAtBaseCost});
    for (const Place& hub : hubs_) add({hub.waiting, kSink, kLeftAtAirfieldCost});
    for (const Place& airfield : airfields_) {
      if (airfield.waiting >= 0) add({airfield.waiting, kSink, kLeftAtAirfieldCost});
    }
    for (Index h = 0; h < std::ssize(hospitals_); ++h) {
      add({hospitals_[h].waiting, kSink, 0, Limit::kBeds, h});
    }
  }

  Shape shape_;
  std::function<void(const Arc&)> visit_;
  Random& random_;
  std::vector<Place> bases_, hubs_, airfields_, hospitals_;
  std::vector<Road> roads_;
  Index nodes_ = kSink + 1;
  std::int64_t nonzeros_ = 0;
};

struct Kind {
  Index permille;  // of all patients
  std::vector<double> beds;
};

std::vector<Kind> make_kinds(const Shape& shape, const std::vector<Place>& hospitals,
                             Random& random) {
  constexpr std::array<Index, kKinds> kPermille = {92, 50, 199, 353, 119, 37, 14, 21, 37, 72, 6};
  const std::int64_t patients =
      std::int64_t{shape.scaled(kArrivalsPerDay, 1)} * std::max(shape.days, kLeastBedDays);
  std::int64_t total_size = 0;
  for (const Place& hospital : hospitals) total_size += hospital.size;
  std::vector<Kind> kinds;
  for (Index k = 0; k < shape.kinds; ++k) {
    Kind& kind = kinds.emplace_back(Kind{kPermille[k], {}});
    const Index plenty = random.between(30, 150);
    for (const Place& hospital : hospitals) {
      const std::int64_t fair = patients * kind.permille * hospital.size / (1000 * total_size);
      const std::int64_t beds = 1 + fair * plenty * random.between(20, 180) / 10'000;
      kind.beds.push_back(static_cast<double>(beds));
    }
  }
  return kinds;
}

}  // namespace

Model generate_pds(std::int64_t nonzeros, Random& random, Selection& selection) {
  const Shape shape = choose_shape(nonzeros);
  const std::int64_t each = (nonzeros + shape.kinds / 2) / shape.kinds;
  // The network is drawn twice: first for its size, and then for the columns.
  Random same_draws = random;
  Offset shared_rows = 0;
  const Network network(shape, each, random, [&](const Arc& arc) {
    shared_rows += arc.limit == Limit::kSeated ? 2 : arc.limit == Limit::kShared ? 1 : 0;
  });
  const std::vector<Kind> kinds = make_kinds(shape, network.hospitals(), random);
  const auto daily = [&](const Kind& kind) {
    return 1 + shape.scaled(kArrivalsPerDay, 1) * kind.permille / 1000;
  };

  Model model;
  selection.reserve(model);
  selection.expect_rows(Offset{shape.kinds} * network.nodes() + shared_rows);
  for (const Kind& kind : kinds) {
    const double patients = static_cast<double>(daily(kind)) * std::max(shape.days, kLeastBedDays);
    selection.add_row(model, patients, patients);
    selection.add_row(model, -patients, -patients);
    for (Index node = kSink + 1; node < network.nodes(); ++node) selection.add_row(model, 0, 0);
  }
  const Network again(shape, each, same_draws, [&](const Arc& arc) {
    Index shared_row = -1;
    for (Index k = 0; k < shape.kinds; ++k) {
      const bool lies = k < shape.kinds / 2;
      double upper = kInfinity;
      if (arc.limit == Limit::kArrivals) upper = daily(kinds[k]);
      if (arc.limit == Limit::kBeds) upper = kinds[k].beds[arc.capacity];
      if (arc.limit == Limit::kShared) upper = arc.capacity;
      if (arc.limit == Limit::kSeated) upper = lies ? arc.capacity : arc.capacity / kSeats * 32;
      if ((arc.limit >= Limit::kShared && k == 0) ||
          (arc.limit == Limit::kSeated && k == shape.kinds / 2)) {
        shared_row = selection.add_row(model, -kInfinity, upper);
      }
      if (!selection.takes_columns(arc.nonzeros())) continue;
      const Index first_row = k * network.nodes();
      const std::array<Entry, 3> entries = {
          {{first_row + arc.tail, 1}, {first_row + arc.head, -1}, {shared_row, 1}}};
      model.add_column(arc.cost, 0, upper, std::span(entries).first(arc.nonzeros()));
    }
  });
  return model;
}

}  // namespace ritzlp
