// Holds back a few of the parser's findings, so that the names in them can be sought in memory all
// at once. Looked up one by one, each name of a large model waits for a cache miss.
#pragma once

#include <array>
#include <span>
#include <string_view>
#include <utility>

#include "io/lp/lp_parser.hpp"

namespace ritzlp::lp {

// Passes all on in the same order. The target is a Sink that also has prefetch(column), which is
// called with each name well before its turn. A fault that the target finds comes late, so flush()
// is due before any other is reported, and at the end.
template <class Target>
class Queue final : public Sink {
 public:
  explicit Queue(Target& target) : target_(target) {}

  void add_term(std::string_view column, double coefficient) override {
    target_.prefetch(column);
    hold({Call::kTerm, column, coefficient});
  }
  void open_row(std::string_view name) override { hold({Call::kOpenRow, name}); }
  void end_row(double lower, double upper) override { hold({Call::kEndRow, {}, lower, upper}); }
  void set_bound(std::string_view column, bool is_lower, double value) override {
    target_.prefetch(column);
    hold({is_lower ? Call::kLower : Call::kUpper, column, value});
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
  // This keeps the target's warnings before those that the parser has of a later section.
  void end_section() override { flush(); }

  void flush() {
    for (const Call& call : std::span(calls_).first(std::exchange(held_, 0))) {
      if (call.kind == Call::kTerm) {
        target_.add_term(call.name, call.value);
      } else if (call.kind == Call::kOpenRow) {
        target_.open_row(call.name);
      } else if (call.kind == Call::kEndRow) {
        target_.end_row(call.value, call.upper);
      } else {
        target_.set_bound(call.name, call.kind == Call::kLower, call.value);
      }
    }
  }

 private:
  struct Call {
    enum Kind { kTerm, kOpenRow, kEndRow, kLower, kUpper };
    Kind kind = kTerm;
    std::string_view name;
    double value = 0, upper = 0;
  };

  void hold(const Call& call) {
    calls_[held_++] = call;
    if (held_ == calls_.size()) flush();
  }

  Target& target_;
  std::array<Call, 64> calls_;
  std::size_t held_ = 0;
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
