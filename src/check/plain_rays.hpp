// The rays that one row or one column shows by itself, which need no iteration.
#pragma once

#include <optional>
#include <vector>

#include "model/local_model.hpp"

namespace ritzlp {

// Both are collective, and give a vector with one entry of 1 or -1, or several that tie.

// A Farkas ray: the row that its columns' bounds keep furthest from a side.
std::optional<std::vector<double>> plain_row_ray(const LocalModel& local);

// An improving ray: a column in no row that nothing stops. Shared columns are passed over.
std::optional<std::vector<double>> plain_column_ray(const LocalModel& local);

}  // namespace ritzlp
