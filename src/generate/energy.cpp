// Capacity expansion: choose the plants, stores and lines that meet each hour's demand at each node
// at the least yearly cost, under one cap on emissions. Units are MW, MWh, euros and tonnes of CO2.
//
//   columns  the capacities, node by node and then line by line; for each hour, the nodes'
//            operations and the lines' flows; a few interruptible loads
//   rows     for each hour, the nodes' rows, two limits a line and Kirchhoff's voltage law for each
//            loop; a floor for each capacity; the emission cap
//
// A capacity limits its operations in every hour, so its column links all hours. Shedding all
// demand is feasible, and no column can have a negative cost. As linopy writes PyPSA's models, the
// columns are free and their bounds are rows.
#include <algorithm>
#include <array>

#include "generate/energy_system.hpp"
#include "generate/families.hpp"

namespace ritzlp {
namespace {

constexpr Index kHoursAYear = 8760;

// What a node can build, with its cost for a MW and year: for the cavern, a MWh and year.
enum Plant {
  kWindFarm,
  kSolarFarm,
  kGasPlant,
  kBattery,
  kElectrolyser,
  kTurbine,
  kCavern,
  kPlants
};
constexpr std::array<double, kPlants> kPlantCost = {100'000, 50'000, 47'000, 95'000,
                                                    63'000,  40'000, 150};
constexpr double kLineCostAKm = 45;
constexpr double kSecureLoading = 0.7;  // of a line, which leaves room for another one's failure
constexpr double kBatteryHours = 6;
constexpr double kGasEmission = 0.5;     // a MWh
constexpr double kEmissionShare = 0.05;  // of what gas alone would emit
constexpr double kInterruptibleShare = 0.01, kInterruptionCost = 300;

// What a node does in an hour. Each but the last has a row of this number, which limits it.
enum Operation {
  kWind,
  kSun,
  kGas,
  kCharge,
  kDischarge,
  kBatteryLevel,
  kElectrolysis,
  kBurn,
  kCavernLevel,
  kShed,
  kOperations
};
// A node's other rows in an hour: its balances, the most that it can shed, and each operation's
// floor.
enum Balance { kPower = kShed, kBatteryEnergy, kHydrogen };
constexpr int kShedLimit = kHydrogen + 1, kFirstFloor = kShedLimit + 1,
              kNodeRows = kFirstFloor + kOperations;

struct Technology {
  Plant plant;
  double cost;   // a MWh
  double power;  // its entry in the balance of power
  Balance store = kPower;
  double stored = 0;  // its entry in the balance of that store
};
constexpr std::array<Technology, kOperations> kTechnologies = {{
    {kWindFarm, 0.015, 1},
    {kSolarFarm, 0.01, 1},
    {kGasPlant, 65, 1},
    {kBattery, 0, -1, kBatteryEnergy, 0.96},
    {kBattery, 0, 1, kBatteryEnergy, -1 / 0.96},
    {kBattery, 0, 0, kBatteryEnergy, -1},
    {kElectrolyser, 0, -1, kHydrogen, 0.65},
    {kTurbine, 0, 0.4, kHydrogen, -1},
    {kCavern, 0, 0, kHydrogen, -1},
    {kPlants, 2'000, 1},
}};

constexpr std::int64_t kEntriesOfOperations = 37;  // of one node in one hour

// The entries of one hour, but for those of the solar farms, which have none at night.
std::int64_t nonzeros_an_hour(const PowerGrid& grid) {
  constexpr std::int64_t kEachNode = 45, kEachLine = 6, kEachLoop = 4;
  return kEachNode * grid.nodes() + kEachLine * grid.lines() + kEachLoop * grid.loops();
}

Index capacities(const PowerGrid& grid) { return kPlants * grid.nodes() + grid.lines(); }

struct Size {
  PowerGrid grid;
  Index hours = 0;
  std::int64_t spare = 0;  // nonzeros, too few for another hour
};

// About a hundred hours a node, as in planning studies, until they make a whole year.
Size size_for(std::int64_t nonzeros) {
  constexpr Index kLeastNodes = 4, kHoursANode = 100;
  Index nodes = kLeastNodes;
  while (nonzeros_an_hour(PowerGrid(nodes)) * std::min(kHoursANode * nodes, kHoursAYear) <
         nonzeros) {
    ++nodes;
  }
  Size size{PowerGrid(nodes), 0, nonzeros};
  size.spare -= capacities(size.grid);
  for (;; ++size.hours) {
    const std::int64_t next =
        nonzeros_an_hour(size.grid) + (EnergySystem::is_daylight(size.hours) ? nodes : 0);
    if (next > size.spare) return size;
    size.spare -= next;
  }
}

// Each of its rows and columns depends on its own indices alone.
class EnergyModel {
 public:
  EnergyModel(const Size& size, std::uint64_t seed)
      : grid_(size.grid),
        hours_(size.hours),
        system_(grid_, hours_, seed),
        weight_(static_cast<double>(kHoursAYear) / hours_) {}

  Index rows() const { return floor_row(capacities(grid_)) + 1; }

  void add_rows(Model& model, Selection& selection, Index hour) const {
    const auto add = [&](Index count, double lower, double upper) {
      for (Index k = 0; k < count; ++k) selection.add_row(model, lower, upper);
    };
    for (Index node = 0; node < grid_.nodes(); ++node) {
      add(kPower, -kInfinity, 0);
      if (selection.takes_row()) model.add_row(demand(node, hour), demand(node, hour));
      add(kShedLimit - kBatteryEnergy, 0, 0);
      if (selection.takes_row()) model.add_row(-kInfinity, demand(node, hour));
      add(kOperations, 0, kInfinity);
    }
    add(2 * grid_.lines(), -kInfinity, 0);
    add(grid_.loops(), 0, 0);
  }

  void add_capacity_floors(Model& model, Selection& selection) const {
    for (Index k = 0; k < kPlants * grid_.nodes(); ++k) selection.add_row(model, 0, kInfinity);
    for (Index line = 0; line < grid_.lines(); ++line) {
      selection.add_row(model, system_.existing_mw(line), kInfinity);
    }
  }

  void add_emission_cap(Model& model, Selection& selection) const {
    std::int64_t mean_demand = 0;
    for (Index node = 0; node < grid_.nodes(); ++node) mean_demand += system_.mean_demand_mw(node);
    selection.add_row(
        model, -kInfinity,
        kEmissionShare * kGasEmission * static_cast<double>(mean_demand * kHoursAYear));
  }

  // About how many entries add_plant() makes.
  Offset plant_length(Plant plant) const {
    const Offset operations =
        std::count_if(kTechnologies.begin(), kTechnologies.end(),
                      [plant](const Technology& technology) { return technology.plant == plant; });
    return operations * hours_ / (plant == kSolarFarm ? 2 : 1);
  }

  void add_plant(Model& model, Index node, Plant plant) const {
    for (Index hour = 0; hour < hours_; ++hour) {
      for (int operation = 0; operation < kShed; ++operation) {
        if (kTechnologies[operation].plant != plant) continue;
        const double usable = usable_share(node, hour, operation);
        if (usable > 0) model.matrix.push(node_row(node, hour, operation), -usable);
      }
    }
    model.matrix.push(floor_row(kPlants * node + plant), 1);
    // A cavern holds a season's energy, and the seasons are compressed.
    model.add_column(kPlantCost[plant] * (plant == kCavern ? weight_ : 1), -kInfinity, kInfinity,
                     {});
  }

  void add_line(Model& model, Index line) const {
    for (Index hour = 0; hour < hours_; ++hour) {
      for (const int way : {0, 1}) model.matrix.push(line_row(line, hour) + way, -kSecureLoading);
    }
    model.matrix.push(floor_row(kPlants * grid_.nodes() + line), 1);
    model.add_column(kLineCostAKm * system_.length_km(line), -kInfinity, kInfinity, {});
  }

  void add_operation(Model& model, Index node, Index hour, int operation) const {
    const Technology& technology = kTechnologies[operation];
    SparseMatrix& a = model.matrix;
    a.push(node_row(node, hour, operation == kShed ? kShedLimit : operation), 1);
    a.push(node_row(node, hour, kFirstFloor + operation), 1);
    if (technology.power != 0) a.push(node_row(node, hour, kPower), technology.power);
    if (technology.stored != 0) a.push(node_row(node, hour, technology.store), technology.stored);
    // A level is carried into the next hour, and the last one into the first.
    if (technology.power == 0) a.push(node_row(node, (hour + 1) % hours_, technology.store), 1);
    if (operation == kGas) a.push(rows() - 1, kGasEmission * weight_);
    model.add_column(technology.cost * weight_, -kInfinity, kInfinity, {});
  }

  void add_flow(Model& model, Index index, Index hour) const {
    const PowerGrid::Line line = grid_.line(index);
    const double reactance = system_.length_km(index) / 10.0;
    const Index first_loop = line_row(grid_.lines(), hour);
    SparseMatrix& a = model.matrix;
    a.push(node_row(line.from, hour, kPower), -1);
    a.push(node_row(line.to, hour, kPower), 1);
    a.push(line_row(index, hour), 1);
    a.push(line_row(index, hour) + 1, -1);
    if (line.loop_along != PowerGrid::kNone) a.push(first_loop + line.loop_along, reactance);
    if (line.loop_against != PowerGrid::kNone) a.push(first_loop + line.loop_against, -reactance);
    model.add_column(0, -kInfinity, kInfinity, {});
  }

  // These have one entry each, and bring the model to its exact size.
  void add_interruptible_load(Model& model, Index index) const {
    const Index node = index % grid_.nodes(), hour = index / grid_.nodes() % hours_;
    model.matrix.push(node_row(node, hour, kPower), 1);
    model.add_column(kInterruptionCost * weight_, 0, kInterruptibleShare * demand(node, hour), {});
  }

 private:
  Index first_row(Index hour) const {
    return hour * (kNodeRows * grid_.nodes() + 2 * grid_.lines() + grid_.loops());
  }
  Index node_row(Index node, Index hour, int row) const {
    return first_row(hour) + kNodeRows * node + row;
  }
  Index floor_row(Index capacity) const { return first_row(hours_) + capacity; }
  Index line_row(Index line, Index hour) const { return node_row(grid_.nodes(), hour, 2 * line); }

  double demand(Index node, Index hour) const { return system_.demand_kw(node, hour) / 1000.0; }

  // The most of an operation that one unit of its plant allows.
  double usable_share(Index node, Index hour, int operation) const {
    constexpr double kWhole = EnergySystem::kWhole;
    if (operation == kWind) return system_.wind(node, hour) / kWhole;
    if (operation == kSun) return system_.sun(node, hour) / kWhole;
    return operation == kBatteryLevel ? kBatteryHours : 1;
  }

  PowerGrid grid_;
  Index hours_;
  EnergySystem system_;
  double weight_;  // the hours of the year that one of the model's stands for
};

}  // namespace

Model generate_energy(std::int64_t nonzeros, std::uint64_t seed, Selection& selection) {
  const Size size = size_for(nonzeros);
  const Index nodes = size.grid.nodes(), lines = size.grid.lines();
  const EnergyModel energy(size, seed);
  Model model;
  selection.reserve(model);
  selection.expect_rows(energy.rows());
  for (Index hour = 0; hour < size.hours; ++hour) energy.add_rows(model, selection, hour);
  energy.add_capacity_floors(model, selection);
  energy.add_emission_cap(model, selection);
  for (Index node = 0; node < nodes; ++node) {
    for (int plant = 0; plant < kPlants; ++plant) {
      if (!selection.takes_columns(energy.plant_length(static_cast<Plant>(plant)))) continue;
      energy.add_plant(model, node, static_cast<Plant>(plant));
    }
  }
  for (Index line = 0; line < lines; ++line) {
    if (selection.takes_columns(Offset{2} * size.hours)) energy.add_line(model, line);
  }
  for (Index hour = 0; hour < size.hours; ++hour) {
    for (Index node = 0; node < nodes; ++node) {
      if (!selection.takes_columns(kEntriesOfOperations)) continue;
      for (int operation = 0; operation < kOperations; ++operation) {
        energy.add_operation(model, node, hour, operation);
      }
    }
    if (!selection.takes_columns(Offset{4} * (lines + size.grid.loops()))) continue;
    for (Index line = 0; line < lines; ++line) energy.add_flow(model, line, hour);
  }
  for (Index k = 0; k < size.spare; ++k) {
    if (selection.takes_columns(1)) energy.add_interruptible_load(model, k);
  }
  return model;
}

}  // namespace ritzlp
