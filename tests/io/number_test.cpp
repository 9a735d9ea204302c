// The quick path for short numbers, against the general one.
#include "io/number.hpp"

#include <cstdlib>
#include <string>

#include "support/catch.hpp"
#include "support/planted_random.hpp"

namespace ritzlp::testing {
namespace {

double read_alone(const std::string& text) {
  const Source source(Bytes(text), "m", 1);
  return read_number(source, source.text());
}

TEST_CASE("a decimal of any length is rounded correctly") {
  PlantedRandom random(1);
  for (int trial = 0; trial < 20000; ++trial) {
    std::string text = random.chance(0.5) ? "-" : "";
    const Index digits = 1 + random.below(19), point = random.below(digits + 2);
    for (Index k = 0; k <= digits; ++k) {
      if (k == point) text += '.';
      if (k < digits) text += static_cast<char>('0' + random.below(10));
    }
    CAPTURE(text);
    REQUIRE(read_alone(text) == std::strtod(text.c_str(), nullptr));
  }
}

TEST_CASE("a point or a sign alone is no number") {
  for (const char* text : {".", "-", "-.", "1.2.3", "1..", "1.-2"}) {
    CHECK_THROWS_AS(read_alone(text), InputError);
  }
}

}  // namespace
}  // namespace ritzlp::testing
