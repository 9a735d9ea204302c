// The power system behind a generated energy model: its grid, its demand and its weather.
//
// Every quantity is a function of the seed and of its own indices, so any part of a model can be
// made without the rest. All are integers, which no compiler or mathematical library rounds
// differently.
#pragma once

#include <cstdint>

#include "ritzlp/model.hpp"

namespace ritzlp {

// Nodes fill a rectangle row by row. Each has a line from its western and from its northern
// neighbour, if it has them, and one that has both closes a loop of four lines.
class PowerGrid {
 public:
  static constexpr Index kNone = -1;

  struct Line {
    Index from, to;
    Index loop_along, loop_against;  // the loops that run with it and against it, or kNone
  };

  // At least four nodes.
  explicit PowerGrid(Index nodes);

  Index nodes() const { return nodes_; }
  Index lines() const { return eastward_lines() + nodes_ - width_; }
  Index loops() const { return lines() - nodes_ + 1; }
  Index x(Index node) const { return node % width_; }
  Index y(Index node) const { return node / width_; }
  Line line(Index index) const;

 private:
  Index eastward_lines() const { return nodes_ - y(nodes_ - 1) - 1; }
  Index loop_closed_by(Index node) const;

  Index nodes_, width_ = 2;
};

// The hours are consecutive, and the four seasons are compressed into them.
class EnergySystem {
 public:
  static constexpr Index kWhole = 10'000;  // shares are given in parts of this

  EnergySystem(const PowerGrid& grid, Index hours, std::uint64_t seed)
      : grid_(grid), hours_(hours), seed_(seed) {}

  static bool is_daylight(Index hour);

  // The share of its capacity that a plant can deliver. The sun's is 0 unless is_daylight(), and
  // otherwise both are positive.
  Index wind(Index node, Index hour) const;
  Index sun(Index node, Index hour) const;

  Index mean_demand_mw(Index node) const;
  Index demand_kw(Index node, Index hour) const;

  Index length_km(Index line) const;
  Index existing_mw(Index line) const;

 private:
  enum class Stream { kWind, kWindSite, kGust, kCloud, kSunSite, kSize, kNoise, kLength, kBuilt };

  Index draw(Stream stream, Index least, Index most, Index first, Index second = 0,
             Index third = 0) const;
  Index weather(Stream stream, Index node, Index hour, Index period) const;
  Index summer(Index hour) const;

  PowerGrid grid_;
  Index hours_;
  std::uint64_t seed_;
};

}  // namespace ritzlp
