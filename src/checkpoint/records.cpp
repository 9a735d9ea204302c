#include "checkpoint/records.hpp"

#include "checkpoint/state.hpp"

namespace ritzlp {

namespace {

// One message carries all fields of all records. for_each(record, visit) visits the fields of one.
template <class Record, class ForEach>
void broadcast_records(Team& team, std::vector<Record>& records, const ForEach& for_each) {
  std::string bytes;
  std::size_t count = records.size(), read = 0;
  const auto copy = [&](void* data, std::size_t size) {
    if (team.is_root()) {
      bytes.append(static_cast<const char*>(data), size);
    } else {
      read += bytes.copy(static_cast<char*>(data), size, read);
    }
  };
  const auto transfer = [&]<class Field>(Field& field) {
    if constexpr (std::is_same_v<Field, std::string>) {
      std::size_t length = field.size();
      copy(&length, sizeof length);
      field.resize(length);
      copy(field.data(), length);
    } else {
      copy(&field, sizeof field);
    }
  };
  const auto transfer_all = [&] {
    for (Record& record : records) for_each(record, transfer);
  };
  if (team.is_root()) transfer_all();
  team.broadcast(count);
  team.broadcast(bytes);
  records.resize(count);
  if (!team.is_root()) transfer_all();
}

}  // namespace

void broadcast(Team& team, std::vector<IterationRecord>& records) {
  broadcast_records(team, records, [](IterationRecord& record, const auto& visit) {
    checkpoint::for_each_field(record, visit);
    checkpoint::for_each_work_field(record, visit);
  });
}

void broadcast(Team& team, std::vector<DecisionRecord>& decisions) {
  broadcast_records(team, decisions, [](DecisionRecord& decision, const auto& visit) {
    checkpoint::for_each_decision_field(decision, visit);
  });
}

void broadcast(Team& team, Result& result) {
  const auto each = [&](auto&... fields) { (team.broadcast(fields), ...); };
  each(result.solution.status, result.solution.objective, result.primal_residual,
       result.dual_residual, result.gap, result.largest_violation);
  each(result.ipm_iterations, result.cg_iterations, result.switch_iteration, result.resumed_from);
  broadcast(team, result.iterations);
  broadcast(team, result.decisions);
  broadcast_records(team, result.data_ranges, [](DataRange& range, const auto& visit) {
    visit(range.kind);
    visit(range.least);
    visit(range.greatest);
  });
}

}  // namespace ritzlp
