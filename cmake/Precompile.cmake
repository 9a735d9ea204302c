# Parsing the libraries' headers is about half of a source's compile time, so a target with several
# sources parses them once. -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON suits ccache better.
function(ritzlp_precompile target)
  get_target_property(sources ${target} SOURCES)
  list(LENGTH sources count)
  if(count GREATER 3)
    target_precompile_headers(${target} PRIVATE <algorithm> <array> <chrono> <cmath> <functional>
                              <memory> <numeric> <optional> <span> <string> <vector> <fmt/core.h>
                              ${ARGN})
  endif()
endfunction()
