#include "io/writers.hpp"

#include "io/text/atomic_file.hpp"

namespace ritzlp {

void write_sections(const std::string& path, const FileSections& sections) {
  write_atomically(path, [&](std::ostream& stream) {
    TextWriter out(stream);
    for (const FileSection& section : sections) {
      out << section.heading;
      if (section.write_part) section.write_part(out);
    }
  });
}

}  // namespace ritzlp
