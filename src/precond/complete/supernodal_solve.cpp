// The triangular solves of SupernodalFactor. A narrow panel works on x itself. A wide one works on
// a packed copy of its rows, four columns at a time.
#include <algorithm>
#include <array>

#include "model/prefetch.hpp"
#include "precond/complete/supernodal_factor.hpp"
#include "sparse/unroll.hpp"
#include "triangular/tile.hpp"

namespace ritzlp {
namespace {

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

// Calls kernel(width, height) for a narrow shape. Both are compile-time constants if they are
// small.
template <class Kernel>
inline void with_shape(Index width, Index height, const Kernel& kernel) {
  with_group(width, [&](auto group) {
    with_length(height - group, [&](auto below) { kernel(group, group + below); });
  });
}

// The panels of a factor, with the first and the end of the run of equal shapes that each is in.
struct Runs {
  const Panels& panels;
  const Index *begin, *end;
};

RITZLP_VECTORIZED void run_forward(const Runs& runs, Index from, Index to, const double* l,
                                   const double* last, double* packed, double* x) {
  const Panels& panels = runs.panels;
  Stream<1> stream(l, last);
  for (Index s = from; s < to;) {
    const Index width = panels.width(s), height = panels.height(s);
    const Index* rows = panels.rows(s).data();
    if (width <= kGroup) {
      const Index end = std::min(to, runs.end[s]);
      with_shape(width, height, [&](auto group, Index length) {
        for (; s < end; ++s, rows += length, l += group * length) {
          forward_columns<group>(l, length, length, rows, x);
        }
      });
      continue;
    }
    std::copy_n(x + panels.first[s], width, packed);
    std::fill(packed + width, packed + height, 0.0);
    for (Index k = 0; k < width; k += kGroup) {
      stream.reach(l + Offset{std::min(width, k + kGroup)} * height);
      with_group(width - k, [&](auto group) {
        forward_columns<group>(l + Offset{k} * height + k, height, height - k, InOrder{},
                               packed + k);
      });
    }
    std::copy_n(packed, width, x + panels.first[s]);
    for (Index r = width; r < height; ++r) x[rows[r]] += packed[r];
    l += Offset{width} * height;
    ++s;
  }
}

// `l` is the end of the last panel, and `last` the start of the first.
RITZLP_VECTORIZED void run_backward(const Runs& runs, Index from, Index to, const double* l,
                                    const double* last, const Sign* signs, double* packed,
                                    double* x) {
  const Panels& panels = runs.panels;
  Stream<-1> stream(l, last);
  for (Index s = to - 1; s >= from;) {
    const Index width = panels.width(s), height = panels.height(s);
    const Index* rows = panels.rows(s).data();
    const Sign* sign = signs + panels.first[s];
    if (width <= kGroup) {
      const Index begin = std::max(from, runs.begin[s]);
      with_shape(width, height, [&](auto group, Index length) {
        for (rows += length, sign += group; s >= begin; --s) {
          backward_columns<group>(l -= group * length, length, length, rows -= length,
                                  sign -= group, x);
        }
      });
      continue;
    }
    l -= Offset{width} * height;
    std::copy_n(x + panels.first[s], width, packed);
    for (Index r = width; r < height; ++r) packed[r] = x[rows[r]];
    for (Index k = (width - 1) / kGroup * kGroup; k >= 0; k -= kGroup) {
      stream.reach(l + Offset{k} * height);
      with_group(width - k, [&](auto group) {
        backward_columns<group>(l + Offset{k} * height + k, height, height - k, InOrder{}, sign + k,
                                packed + k);
      });
    }
    std::copy_n(packed, width, x + panels.first[s]);
    --s;
  }
}

}  // namespace

void SupernodalFactor::forward(Index from, Index to, double* x) const {
  run_forward({panels_, run_begin_.data(), run_end_.data()}, from, to,
              value_.data() + value_start_[from], value_.data() + value_start_[to], work_.data(),
              x);
}

void SupernodalFactor::backward(Index from, Index to, double* x) const {
  run_backward({panels_, run_begin_.data(), run_end_.data()}, from, to,
               value_.data() + value_start_[to], value_.data() + value_start_[from], sign_.data(),
               work_.data(), x);
}

}  // namespace ritzlp
