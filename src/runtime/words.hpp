// Splits the settings that hold several words, such as RITZLP_LAUNCHER. No shell is involved.
#pragma once

#include <string>
#include <vector>

namespace ritzlp::runtime {

using Words = std::vector<std::string>;

// The words of an environment variable, split at white space. Quotes keep white space within a
// word: double ones anywhere, and single ones at the start of a word or after =, so that a name may
// have an apostrophe. A backslash makes a quote or a blank plain, and within double quotes also a
// backslash. Throws InputError for a quote that is not closed.
Words words_of(const char* name);

}  // namespace ritzlp::runtime
