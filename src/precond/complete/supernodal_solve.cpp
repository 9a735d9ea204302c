// The triangular solves of SupernodalFactor. A narrow panel works on x itself. A wide one works on
// a packed copy of its rows, four columns at a time.
#include <algorithm>
#include <array>

#include "model/prefetch.hpp"
#include "precond/complete/supernodal_factor.hpp"
#include "sparse/unroll.hpp"

namespace ritzlp {
namespace {

constexpr Index kGroup = 4;

// Loads L a little ahead of a solve that runs from `first` to `last`, up or down. The processor
// does not foresee that, since a panel's columns are short and are read side by side.
template <int kDirection>
class Stream {
 public:
  Stream(const double* first, const double* last)
      : first_(first), size_(kDirection * (last - first)) {}

  // The solve is about to work as far as `end`.
  void reach(const double* end) {
    // In entries. Columns that are longer than a burst need no help.
    constexpr Offset kAhead = 256, kLongestBurst = 1024, kLine = 8;
    const Offset until = std::min(size_, kDirection * (end - first_) + kAhead);
    for (next_ = std::max(next_, until - kLongestBurst); next_ < until; next_ += kLine) {
      prefetch(first_ + kDirection * next_);
    }
  }

 private:
  const double* first_;
  Offset size_, next_ = 0;
};

// The rows of a packed copy.
struct InOrder {
  Index operator[](Index r) const { return r; }
};

template <class Kernel>
inline void with_group(Index width, const Kernel& kernel) {
  switch (width) {
    case 1:
      return kernel(std::integral_constant<int, 1>{});
    case 2:
      return kernel(std::integral_constant<int, 2>{});
    case 3:
      return kernel(std::integral_constant<int, 3>{});
    default:
      return kernel(std::integral_constant<int, kGroup>{});
  }
}

// kWidth columns of `height` rows, starting at their diagonal. Row r belongs to x[rows[r]].
template <int kWidth, class Rows>
inline void forward_columns(const double* __restrict l, Offset stride, Index height, Rows rows,
                            double* __restrict x) {
  std::array<double, kWidth> own;
  for (int k = 0; k < kWidth; ++k) {
    double value = x[rows[k]];
    for (int j = 0; j < k; ++j) value -= l[j * stride + k] * own[j];
    x[rows[k]] = own[k] = value * l[k * stride + k];
  }
  for (Index r = kWidth; r < height; ++r) {
    double sum = own[0] * l[r];
    for (int k = 1; k < kWidth; ++k) sum += own[k] * l[k * stride + r];
    x[rows[r]] -= sum;
  }
}

template <int kWidth, class Rows>
inline void backward_columns(const double* __restrict l, Offset stride, Index height, Rows rows,
                             const Sign* sign, double* __restrict x) {
  double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
  const auto add_row = [&](Index r, double& t0, double& t1, double& t2, double& t3) {
    const double value = x[rows[r]];
    t0 += l[r] * value;
    if constexpr (kWidth > 1) t1 += l[stride + r] * value;
    if constexpr (kWidth > 2) t2 += l[2 * stride + r] * value;
    if constexpr (kWidth > 3) t3 += l[3 * stride + r] * value;
  };
  if constexpr (std::is_same_v<Rows, InOrder>) {
#pragma omp simd reduction(+ : s0, s1, s2, s3)
    for (Index r = kWidth; r < height; ++r) add_row(r, s0, s1, s2, s3);
  } else {
    // The nearest rows were written last, so they are read last.
    for (Index r = height - 1; r >= kWidth; --r) add_row(r, s0, s1, s2, s3);
  }
  std::array sums{s0, s1, s2, s3};
  for (int k = kWidth - 1; k >= 0; --k) {
    const double own = (sign[k] * x[rows[k]] - sums[k]) * l[k * stride + k];
    x[rows[k]] = own;
    for (int j = 0; j < k; ++j) sums[j] += l[j * stride + k] * own;
  }
}

RITZLP_VECTORIZED void run_forward(const Panels& panels, Index from, Index to, const double* l,
                                   const double* last, double* packed, double* x) {
  Stream<1> stream(l, last);
  for (Index s = from; s < to; ++s) {
    const Index width = panels.width(s), height = panels.height(s);
    const Index* rows = panels.rows(s).data();
    if (width <= kGroup) {
      stream.reach(l + Offset{width} * height);
      with_group(width, [&](auto group) { forward_columns<group>(l, height, height, rows, x); });
    } else {
      for (Index r = 0; r < height; ++r) packed[r] = x[rows[r]];
      for (Index k = 0; k < width; k += kGroup) {
        stream.reach(l + Offset{std::min(width, k + kGroup)} * height);
        with_group(width - k, [&](auto group) {
          forward_columns<group>(l + Offset{k} * height + k, height, height - k, InOrder{},
                                 packed + k);
        });
      }
      for (Index r = 0; r < height; ++r) x[rows[r]] = packed[r];
    }
    l += Offset{width} * height;
  }
}

// `l` is the end of the last panel, and `last` the start of the first.
RITZLP_VECTORIZED void run_backward(const Panels& panels, Index from, Index to, const double* l,
                                    const double* last, const Sign* signs, double* packed,
                                    double* x) {
  Stream<-1> stream(l, last);
  for (Index s = to - 1; s >= from; --s) {
    const Index width = panels.width(s), height = panels.height(s);
    const Index* rows = panels.rows(s).data();
    const Sign* sign = signs + panels.first[s];
    l -= Offset{width} * height;
    if (width <= kGroup) {
      stream.reach(l);
      with_group(width,
                 [&](auto group) { backward_columns<group>(l, height, height, rows, sign, x); });
      continue;
    }
    for (Index r = 0; r < height; ++r) packed[r] = x[rows[r]];
    for (Index k = (width - 1) / kGroup * kGroup; k >= 0; k -= kGroup) {
      stream.reach(l + Offset{k} * height);
      with_group(width - k, [&](auto group) {
        backward_columns<group>(l + Offset{k} * height + k, height, height - k, InOrder{}, sign + k,
                                packed + k);
      });
    }
    std::copy_n(packed, width, x + panels.first[s]);
  }
}

}  // namespace

void SupernodalFactor::forward(Index from, Index to, double* x) const {
  run_forward(panels_, from, to, value_.data() + value_start_[from],
              value_.data() + value_start_[to], work_.data(), x);
}

void SupernodalFactor::backward(Index from, Index to, double* x) const {
  run_backward(panels_, from, to, value_.data() + value_start_[to],
               value_.data() + value_start_[from], sign_.data(), work_.data(), x);
}

}  // namespace ritzlp
