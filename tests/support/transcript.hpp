// An observer that keeps the messages of a run, on rank 0.
#pragma once

#include <string>

#include "ritzlp/result.hpp"

namespace ritzlp::testing {

class Transcript : public Observer {
 public:
  void on_message(std::string_view text) override { text_.append(text).push_back('\n'); }
  bool has(std::string_view words) const { return text_.find(words) != std::string::npos; }
  int count(std::string_view words) const {
    int found = 0;
    for (auto at = text_.find(words); at != std::string::npos; at = text_.find(words, at + 1)) {
      ++found;
    }
    return found;
  }

 private:
  std::string text_;
};

}  // namespace ritzlp::testing
