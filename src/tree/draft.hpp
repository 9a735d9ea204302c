// A dissection that rank 1 makes of the likely form, while rank 0 still plans and scales it.
#pragma once

#include <functional>
#include <optional>

#include "comm/team.hpp"
#include "ordering/dissection.hpp"
#include "ordering/form_plan.hpp"

namespace ritzlp {

// Collective. Runs `task` on rank 0, like Team::on_root(). If that rank has a guess and there are
// other ranks, it also gets the dissection of the guessed form's bordered matrix.
std::optional<Dissection> draft_during(Team& team, const std::optional<FormGuess>& guess,
                                       const std::function<void()>& task);

}  // namespace ritzlp
