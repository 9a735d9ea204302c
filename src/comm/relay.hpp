// Rank 0's files, and data that is spread over the ranks: it passes through rank 0 part by part.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "comm/team.hpp"

namespace ritzlp {

// Sends a rank a request, which is a number of the caller's choice and some bytes, and returns that
// rank's answer. The rank may be 0.
using Ask = std::function<std::string(int rank, int request, std::string_view bytes)>;
using Answer = std::function<std::string(int request, std::string_view bytes)>;

// Collective. Rank 0 runs `task`, while every rank answers its requests. If the task or an answer
// throws, the error is thrown on all ranks, and an answer's ends the task too. Neither may
// communicate in any other way.
void relay(Team& team, const std::function<void(const Ask&)>& task, const Answer& answer);

}  // namespace ritzlp
