// Rank 0 dissects a form that it holds whole, and cuts it into shares.
#include "tree/dissected_form.hpp"
#include "tree/distributed_lp.hpp"

namespace ritzlp {

DistributedLp distribute(Team& team, StandardForm form,
                         const std::function<Linking(const SparseMatrix&)>& choose) {
  const Profile::Scope scope(team.profile(), Phase::kPartition);
  FormOutline outline{Ranges(team, team.is_root() ? form.a.rows : 0),
                      Ranges(team, team.is_root() ? form.a.columns() : 0), 0, form.objective};
  std::optional<DissectedForm> partition;
  team.on_root([&] {
    Linking linking = choose != nullptr ? choose(form.a) : Linking{};
    outline.linking_columns = static_cast<Index>(linking.columns.size());
    partition.emplace(std::move(form), std::move(linking), team.size());
  });
  team.broadcast(outline.linking_columns);
  team.broadcast(outline.objective);
  LocalForm share;
  if (partition) {
    for (int rank = team.size() - 1; rank > 0; --rank) {
      partition->cut(rank).for_each_part([&](const auto& part) { team.send(part, rank); });
    }
    share = partition->cut(0);
    partition.reset();
  } else {
    share.for_each_part([&](auto& part) { team.receive(part, 0); });
  }
  return settle(team, std::move(share), outline);
}

}  // namespace ritzlp
