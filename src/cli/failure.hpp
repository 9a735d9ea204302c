// Turns an exception into the command's one message and its exit code.
#pragma once

namespace ritzlp::cli {

// Call while an exception is being handled. Prints it to standard error if `print`.
int report_failure(bool print);

}  // namespace ritzlp::cli
