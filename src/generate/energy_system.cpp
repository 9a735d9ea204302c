#include "generate/energy_system.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "model/random.hpp"

namespace ritzlp {
namespace {

constexpr Index kWhole = EnergySystem::kWhole;
constexpr Index kHoursADay = 24;

// In percent, by the time of day: of the day's mean demand, and of the sun's output at noon.
constexpr std::array<Index, kHoursADay> kDailyDemand = {82,  78,  76,  76,  79,  86,  98,  108,
                                                        113, 114, 115, 116, 114, 111, 109, 107,
                                                        108, 112, 114, 111, 105, 99,  92,  87};
constexpr std::array<Index, kHoursADay> kDailySun = {0,   0,  0,  0,  0,  0, 8, 30, 55, 77, 93, 100,
                                                     100, 93, 77, 55, 30, 8, 0, 0,  0,  0,  0,  0};

// The first hour is in the morning, so that even the shortest model has sun.
Index time_of_day(Index hour) { return (hour + 8) % kHoursADay; }

}  // namespace

PowerGrid::PowerGrid(Index nodes) : nodes_(nodes) {
  while ((width_ + 1) * (width_ + 1) <= nodes) ++width_;
}

Index PowerGrid::loop_closed_by(Index node) const {
  if (node >= nodes_ || x(node) == 0 || y(node) == 0) return kNone;
  return (y(node) - 1) * (width_ - 1) + x(node) - 1;
}

// Eastward lines come first, then southward ones. Loops run clockwise.
PowerGrid::Line PowerGrid::line(Index index) const {
  if (index < eastward_lines()) {
    const Index to = index + index / (width_ - 1) + 1;
    return {to - 1, to, loop_closed_by(to + width_), loop_closed_by(to)};
  }
  const Index to = index - eastward_lines() + width_;
  return {to - width_, to, loop_closed_by(to), loop_closed_by(to + 1)};
}

Index EnergySystem::draw(Stream stream, Index least, Index most, Index first, Index second,
                         Index third) const {
  std::uint64_t bits = seed_;
  for (const Index key : {static_cast<Index>(stream), first, second, third}) {
    bits = random_bits(bits, key);
  }
  return least + static_cast<Index>(bits % (most - least + 1));
}

// A share that is drawn at every third node and once a period, and is linear in between. So
// neighbours have like weather, and a lull lasts.
Index EnergySystem::weather(Stream stream, Index node, Index hour, Index period) const {
  const std::array<Index, 3> place = {grid_.x(node), grid_.y(node), hour};
  const std::array<Index, 3> spacing = {3, 3, period};
  Index sum = 0;
  for (int corner = 0; corner < 8; ++corner) {
    std::array<Index, 3> knot{};
    Index weight = 1;
    for (int axis = 0; axis < 3; ++axis) {
      const Index side = corner >> axis & 1, past = place[axis] % spacing[axis];
      knot[axis] = place[axis] / spacing[axis] + side;
      weight *= side == 1 ? past : spacing[axis] - past;
    }
    sum += weight * draw(stream, 0, kWhole, knot[0], knot[1], knot[2]);
  }
  return sum / (spacing[0] * spacing[1] * spacing[2]);
}

// In percent: 0 at both ends of the year, and 100 in its middle.
Index EnergySystem::summer(Index hour) const {
  return 100 - 100 * std::abs(2 * hour + 1 - hours_) / hours_;
}

bool EnergySystem::is_daylight(Index hour) { return kDailySun[time_of_day(hour)] > 0; }

Index EnergySystem::wind(Index node, Index hour) const {
  constexpr Index kFrontHours = 30, kGustHours = 5;
  Index speed = (4 * weather(Stream::kWind, node, hour, kFrontHours) +
                 weather(Stream::kGust, node, hour, kGustHours)) /
                5;
  speed = speed * draw(Stream::kWindSite, 100, 130, node) / 100 * (115 - summer(hour) / 3) / 100;
  // Power grows with the cube of the speed, up to the turbine's rating.
  return std::clamp(speed * speed / kWhole * speed / kWhole, kWhole / 1000, kWhole);
}

Index EnergySystem::sun(Index node, Index hour) const {
  constexpr Index kCloudHours = 16;
  const Index clear = kWhole - weather(Stream::kCloud, node, hour, kCloudHours) * 7 / 10;
  const Index noon = clear * draw(Stream::kSunSite, 75, 95, node) / 100;
  return noon * (30 + summer(hour) * 7 / 10) / 100 * kDailySun[time_of_day(hour)] / 100;
}

Index EnergySystem::mean_demand_mw(Index node) const {
  return draw(Stream::kSize, 1'000, 12'000, node);
}

Index EnergySystem::demand_kw(Index node, Index hour) const {
  const Index percent = kDailyDemand[time_of_day(hour)] * (110 - summer(hour) / 5) / 100;
  return mean_demand_mw(node) * percent / 10 * draw(Stream::kNoise, 97, 103, node, hour);
}

Index EnergySystem::length_km(Index line) const { return draw(Stream::kLength, 80, 400, line); }

Index EnergySystem::existing_mw(Index line) const { return draw(Stream::kBuilt, 500, 5'000, line); }

}  // namespace ritzlp
