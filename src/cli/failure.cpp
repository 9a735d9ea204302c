#include "cli/failure.hpp"

#include <cstdio>
#include <new>
#include <string>

#include "cli/commands.hpp"
#include "report/text.hpp"
#include "ritzlp/error.hpp"

namespace ritzlp::cli {

int report_failure(bool print) {
  const auto say = [print](const char* prefix, const char* text) {
    if (print) std::fprintf(stderr, "ritzlp: %s%s\n", prefix, report::printable(text).c_str());
  };
  try {
    throw;
  } catch (const InputError& error) {
    say("", error.what());
    return kBadInput;
  } catch (const RuntimeError& error) {
    say("", error.what());
  } catch (const std::bad_alloc&) {
    if (print) std::fputs("ritzlp: out of memory\n", stderr);
  } catch (const std::exception& error) {
    say("internal error: ", error.what());
  }
  return kFailure;
}

}  // namespace ritzlp::cli
