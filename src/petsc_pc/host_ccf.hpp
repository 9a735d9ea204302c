// CCF for a host's symmetric positive definite matrix M, of which the upper triangle is read.
//
// Each entry above the diagonal becomes a column of an incidence matrix E, with ones in its two
// rows. Off the diagonal M = E diag(entries) E', so the solver's partition and assembly apply.
#pragma once

#include <string>

#include "petsc_pc/layout.hpp"
#include "precond/ccf/ccf.hpp"

namespace ritzlp {

// Every call is collective.
class HostCcf {
 public:
  // Partitions and orders the pattern of `mat`.
  explicit HostCcf(Mat mat);

  // `mat` has the same pattern and distribution. Throws InputError unless its diagonal is positive.
  void factorize(Mat mat, const FillControl& fill);

  void apply(Vec x, Vec y) { rows_.apply(ccf_, x, y); }

  std::string describe();

 private:
  DistributedLp distribute_pattern(Mat mat);

  Team team_;
  VecHandle entries_;  // by column of E, on the rank that has the entry in M
  DistributedLp incidence_;
  HostRows rows_;
  Selection own_entries_;
  NormalMatrix term_;
  Ccf ccf_;
};

}  // namespace ritzlp
