// Splitting for a host's A Theta A' + delta I, given A and Theta in the host's distribution.
#pragma once

#include <string>
#include <vector>

#include "petsc_pc/layout.hpp"
#include "precond/splitting/splitting.hpp"

namespace ritzlp {

// Every call is collective, and throws InputError for data that do not fit.
class HostSplitting {
 public:
  // Copies and partitions `a`.
  explicit HostSplitting(Mat a);

  void set_weights(Vec theta, double delta);

  // Chooses the basis for the last weights. `normal` only shows how vectors are distributed.
  void set_up(Mat normal, BasisChoice choice, double large);

  void apply(Vec x, Vec y) { rows_.apply(splitting_, x, y); }

  std::string describe();

 private:
  Team team_;
  DistributedLp matrix_;
  HostRows rows_;
  Selection columns_;
  Splitting splitting_;
  PetscInt host_rows_ = 0, host_columns_ = 0;  // on this rank
  std::vector<double> theta_;
  double delta_ = 0;  // zero until there are weights
};

}  // namespace ritzlp
