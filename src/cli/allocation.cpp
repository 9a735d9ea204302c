#include "cli/allocation.hpp"

void ritzlp::cli::tune_allocation() {}
