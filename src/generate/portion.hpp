// The part of a generated model that one caller asks for.
#pragma once

namespace ritzlp {

// One of `count` parts of about equal size.
struct Portion {
  int index = 0, count = 1;
};

}  // namespace ritzlp
