#include "checkpoint/spread_state.hpp"

#include <algorithm>
#include <cstring>

#include "checkpoint/file.hpp"
#include "checkpoint/hash.hpp"
#include "checkpoint/records.hpp"
#include "comm/relay.hpp"

namespace ritzlp {
namespace {

std::string_view bytes_of(std::span<const double> values) {
  return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

}  // namespace

void write_spread(Team& team, const std::string& path, const checkpoint::State& state) {
  const auto vectors = checkpoint::long_vectors(state);
  checkpoint::Continuation rest;
  for (std::size_t k = 0; k < vectors.size(); ++k) {
    rest.length[k] = Ranges(team, team.is_root() ? 0 : std::ssize(*vectors[k])).total();
  }
  const auto write = [&](const Ask& ask) {
    rest.pour = [&](int vector, const checkpoint::Put& put) {
      for (int rank = 1; rank < team.size(); ++rank) put(ask(rank, vector, {}));
    };
    checkpoint::write(path, state, rest);
  };
  relay(team, write,
        [&](int vector, std::string_view) { return std::string(bytes_of(*vectors[vector])); });
}

std::optional<checkpoint::State> read_spread(Team& team, const std::string& path) {
  std::optional<checkpoint::State> found;
  checkpoint::State own;
  const auto vectors = checkpoint::long_vectors(own);
  const auto read = [&](const Ask& ask) {
    found = checkpoint::read(
        path, [&](int vector, Offset length, Offset first, std::span<const double> values) {
          ask(Ranges::even(length, team.size()).rank_of(first), vector, bytes_of(values));
        });
  };
  relay(team, read, [&](int vector, std::string_view bytes) {
    std::vector<double>& values = *vectors[vector];
    const std::size_t before = values.size();
    values.resize(before + bytes.size() / sizeof(double));
    std::memcpy(values.data() + before, bytes.data(), bytes.size());
    return std::string();
  });
  if (!team.ask_root([&] { return found.has_value(); })) return std::nullopt;
  checkpoint::State state = std::move(found).value_or(checkpoint::State{});
  state.best = std::move(own.best);
  state.iterate = std::move(own.iterate);
  const auto each = [&](auto&... fields) { (team.broadcast(fields), ...); };
  each(state.model_hash, state.form_hash, state.presolved, state.in_blocks, state.course);
  broadcast(team, state.iterations);
  broadcast(team, state.decisions);
  return state;
}

bool move_to(Team& team, const Ranges& ranges, std::vector<double>& values) {
  const Ranges now(team, std::ssize(values));
  if (now.total() != ranges.total()) return false;
  if (now != ranges) values = route_between(team, now, ranges).forward(values);
  return true;
}

std::uint64_t hash_of_parts(Team& team, const Model& part, const PartLayout& layout) {
  const auto in_turn = [&](checkpoint::Hasher& hasher, const std::function<void()>& add) {
    const std::span<std::byte> state = hasher.state();
    if (!team.is_root()) team.receive_bytes(state.data(), state.size(), team.rank() - 1);
    add();
    if (team.rank() + 1 < team.size()) team.send_bytes(state.data(), state.size(), team.rank() + 1);
    team.broadcast_bytes(state.data(), state.size(), team.size() - 1);
  };
  std::uint64_t hash =
      checkpoint::hash_of(part, layout.rows.total(), layout.columns.total(), in_turn);
  team.broadcast(hash);  // the sense and the offset are rank 0's
  return hash;
}

}  // namespace ritzlp
