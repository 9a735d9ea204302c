#include "comm/relay.hpp"

#include <exception>
#include <optional>

namespace ritzlp {
namespace {

// Unwinds rank 0's task once another rank's answer has failed.
struct FailedElsewhere {};

void send_text(Team& team, std::string_view text, int to) {
  team.send(std::span(text.data(), text.size()), to);
}

std::string receive_text(Team& team, int from) {
  std::size_t count = 0;
  team.receive_bytes(&count, sizeof count, from);
  std::string text(count, '\0');
  team.receive_bytes(text.data(), count, from);
  return text;
}

std::exception_ptr lead(Team& team, const std::function<void(const Ask&)>& task,
                        const Answer& answer) {
  std::exception_ptr failure;
  try {
    task([&](int rank, int request, std::string_view bytes) {
      if (rank == 0) return answer(request, bytes);
      const std::optional<int> header = request;
      team.send_bytes(&header, sizeof header, rank);
      send_text(team, bytes, rank);
      bool answered = false;
      team.receive_bytes(&answered, sizeof answered, rank);
      if (!answered) throw FailedElsewhere{};
      return receive_text(team, rank);
    });
  } catch (const FailedElsewhere&) {
    failure = nullptr;
  } catch (const std::exception&) {
    failure = std::current_exception();
  }
  const std::optional<int> end;
  for (int rank = 1; rank < team.size(); ++rank) team.send_bytes(&end, sizeof end, rank);
  return failure;
}

std::exception_ptr follow(Team& team, const Answer& answer) {
  std::exception_ptr failure;
  while (true) {
    std::optional<int> request;
    team.receive_bytes(&request, sizeof request, 0);
    if (!request) return failure;
    std::string bytes = receive_text(team, 0);
    try {
      bytes = answer(*request, bytes);
    } catch (const std::exception&) {
      failure = std::current_exception();
    }
    const bool answered = !failure;
    team.send_bytes(&answered, sizeof answered, 0);
    if (answered) send_text(team, bytes, 0);
  }
}

}  // namespace

void relay(Team& team, const std::function<void(const Ask&)>& task, const Answer& answer) {
  const std::exception_ptr failure =
      team.is_root() ? lead(team, task, answer) : follow(team, answer);
  team.together([&] {
    if (failure) std::rethrow_exception(failure);
  });
}

}  // namespace ritzlp
