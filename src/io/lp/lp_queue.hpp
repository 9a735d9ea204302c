// Holds back the parser's findings, so that the names in them can be sought in memory ahead of
// their turn. Looked up one by one, each name of a large model waits for a cache miss. A spare core
// takes one batch of findings while the parser fills the next.
#pragma once

#include <algorithm>
#include <future>
#include <span>
#include <string_view>
#include <vector>

#include "io/lp/lp_parser.hpp"
#include "runtime/spare_core.hpp"

namespace ritzlp::lp {

// Passes all on in the same order. The target is a Sink that also has prefetch(column), which is
// called with each name well before its turn. A fault that the target finds comes late, so flush()
// is due before any other is reported, and at the end. Until then the target may be at work.
template <class Target>
class Queue final : public Sink {
 public:
  explicit Queue(Target& target) : target_(target) {}

  void add_term(std::string_view column, double coefficient) override {
    hold(Call::kTerm, column, coefficient);
  }
  void open_row(std::string_view name) override { hold(Call::kOpenRow, name); }
  void end_row(double lower, double upper) override { hold(Call::kEndRow, {}, lower, upper); }
  void set_bound(std::string_view column, bool is_lower, double value) override {
    hold(is_lower ? Call::kLower : Call::kUpper, column, value);
  }

  void add_product(std::string_view one, std::string_view other, double coefficient) override {
    flush();
    target_.add_product(one, other, coefficient);
  }
  void end_objective() override {
    flush();
    target_.end_objective();
  }
  void declare_integer(std::string_view column, bool binary) override {
    flush();
    target_.declare_integer(column, binary);
  }
  // The parser warns only where nothing is held, so the two never write their warnings at once, and
  // the target's come before those of a later section.
  void end_section() override { flush(); }

  void flush() {
    take_batch();
    pass_on(target_, taken_);
  }

 private:
  struct Call {
    enum Kind { kTerm, kOpenRow, kEndRow, kLower, kUpper };
    Kind kind = kTerm;
    std::string_view name;
    double value = 0, upper = 0;

    bool names_column() const { return kind != kOpenRow && kind != kEndRow; }
  };

  // A short batch stays in the cache with its text, and a long one repays a thread.
  static constexpr std::size_t kShortBatch = 512, kLongBatch = 1 << 15;

  static void pass_on(Target& target, std::span<const Call> calls) {
    constexpr std::size_t kAhead = 24;
    for (std::size_t k = 0, ahead = 0; k < calls.size(); ++k) {
      for (; ahead < std::min(k + kAhead, calls.size()); ++ahead) {
        if (calls[ahead].names_column()) target.prefetch(calls[ahead].name);
      }
      const Call& call = calls[k];
      if (call.kind == Call::kTerm) {
        target.add_term(call.name, call.value);
      } else if (call.kind == Call::kOpenRow) {
        target.open_row(call.name);
      } else if (call.kind == Call::kEndRow) {
        target.end_row(call.value, call.upper);
      } else {
        target.set_bound(call.name, call.kind == Call::kLower, call.value);
      }
    }
  }

  void hold(typename Call::Kind kind, std::string_view name, double value = 0, double upper = 0) {
    // Copying a finished call would stall on the stores that have just made it.
    Call& call = held_.emplace_back();
    call.kind = kind;
    call.name = name;
    call.value = value;
    call.upper = upper;
    if (held_.size() == batch_) pass_batch();
  }

  void pass_batch() {
    if (batch_ == kShortBatch) {
      flush();
    } else {
      take_batch();
      aside_ = run_aside([this] { pass_on(target_, taken_); });
    }
    batch_ = has_spare_core() ? kLongBatch : kShortBatch;
  }

  // What follows a fault is dropped.
  void take_batch() {
    if (aside_.valid()) aside_.wait();
    taken_.swap(held_);
    held_.clear();
    if (aside_.valid()) aside_.get();
  }

  Target& target_;
  std::vector<Call> held_, taken_;
  std::size_t batch_ = kShortBatch;
  std::future<void> aside_;  // last, so that it ends before what it reads
};

// parse(), through a queue.
template <class Target>
Mark parse_queued(const Source& source, Mark from, bool is_piece, bool relax, State& state,
                  Target& target, Warnings& warnings) {
  Queue queue(target);
  try {
    const Mark end = parse(source, from, is_piece, relax, state, queue, warnings);
    queue.flush();
    return end;
  } catch (...) {
    queue.flush();
    throw;
  }
}

}  // namespace ritzlp::lp
