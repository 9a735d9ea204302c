#pragma once
#include <cstdlib>
#define TUNE(name, fallback) ([] { static const double tuned = std::getenv(#name) ? std::atof(std::getenv(#name)) : (fallback); return tuned; }())
