// Fewer page faults for the command. A library's host makes its own choices, so this is not in the
// library.
#pragma once

namespace ritzlp::cli {

// Call before any thread starts.
void tune_allocation();

// Returns to the system what the heap holds unused.
void release_free_memory();

}  // namespace ritzlp::cli
