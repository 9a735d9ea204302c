// What lies between a file and its reader: loading, archives and encodings.
#include <bzlib.h>
#include <lzma.h>
#include <sys/stat.h>
#include <zlib.h>
#include <zstd.h>

#include <array>
#include <fstream>

#include "io/files.hpp"
#include "io/text/input_stream.hpp"

namespace ritzlp::test {
namespace {

std::string gzip(const std::string& text) {
  const ScratchFolder folder;
  gzFile file = gzopen((folder / "f").c_str(), "wb");
  gzwrite(file, text.data(), text.size());
  REQUIRE(gzclose(file) == Z_OK);
  return contents(folder / "f");
}

std::string bzip2(const std::string& text) {
  std::string input = text, packed(text.size() + 1000, '\0');
  auto size = static_cast<unsigned>(packed.size());
  REQUIRE(BZ2_bzBuffToBuffCompress(packed.data(), &size, input.data(), input.size(), 1, 0, 0) ==
          BZ_OK);
  return packed.substr(0, size);
}

std::string xz(const std::string& text) {
  std::vector<std::uint8_t> input(text.begin(), text.end()), packed(text.size() + 1000);
  std::size_t size = 0;
  REQUIRE(lzma_easy_buffer_encode(0, LZMA_CHECK_CRC32, nullptr, input.data(), input.size(),
                                  packed.data(), &size, packed.size()) == LZMA_OK);
  return {packed.data(), packed.data() + size};
}

std::string zstd(const std::string& text) {
  std::string packed(ZSTD_compressBound(text.size()), '\0');
  ZSTD_CCtx* context = ZSTD_createCCtx();
  ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, 1);
  const std::size_t size =
      ZSTD_compress2(context, packed.data(), packed.size(), text.data(), text.size());
  ZSTD_freeCCtx(context);
  REQUIRE(ZSTD_isError(size) == 0);
  return packed.substr(0, size);
}

template <class Unit>
std::string bytes_of(const std::basic_string<Unit>& text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t k = 0; k < sizeof unit; ++k) {
      bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof unit - 1 - k : k));
    }
  }
  return bytes;
}

std::string plain_text() { return contents(case_path(GENERATE("plain.mps", "plain.lp"))); }

bool is_refused(const std::string& text) {
  return message_of([&] { parse(text); }).starts_with("m:");
}

TEST_CASE("archives read like their contents, unless cut off or damaged") {
  const std::string text = contents(case_path("plain.mps"));
  const Model model = parse(text).model;
  for (const auto pack : {gzip, bzip2, xz, zstd}) {
    const std::string packed = pack(text);
    check_same(parse(packed).model, model);
    check_same(parse(pack(text.substr(0, 50)) + pack(text.substr(50)) + std::string(8, '\0')).model,
               model);
    check_same(parse(pack('*' + std::string(600'000, 'x') + '\n' + text)).model, model);
    for (std::size_t size = 6; size < packed.size(); ++size) {
      check_refused(packed.substr(0, size), "archive is cut off");
    }
    std::string damaged = packed;
    damaged[packed.size() - 6] ^= 0x10;
    check_refused(damaged, "archive is damaged");
    check_refused(packed + "more", "other data follows");
    const std::string zeros = pack(std::string(600'000, '\0') + text);
    check_refused(zeros, "a zero byte");
    check_refused(zeros.substr(0, zeros.size() - 1), "archive is cut off");
    const ScratchFolder folder;
    std::ofstream(folder / "cut", std::ios::binary) << zeros.substr(0, zeros.size() - 1);
    check_contains(message_of([&] { InputStream(folder / "cut").take_all(); }), "is cut off");
  }
  const std::string frame_to_skip("\x50\x2a\x4d\x18\x02\0\0\0ab", 10);
  check_same(parse(frame_to_skip + zstd(text)).model, model);
  check_refused("PK\x03\x04 and so on", "zip archive; unpack it");
  check_refused(gzip(std::string(257, '\0') + "ustar"), "tar archive; unpack it");
}

TEST_CASE("an archive that expands without end is refused before it fills memory") {
  const std::string megabyte = bzip2(std::string(1 << 20, ' '));
  std::string archive;
  for (int k = 0; k < 1000; ++k) archive += megabyte;
  check_contains(message_of([&] { parse(archive); }), "expands over 500 times");
}

TEST_CASE("a stream gives out little of an archive that it is going to refuse") {
  const ScratchFolder folder;
  const std::string megabyte = bzip2(std::string(1 << 20, '\n'));
  const auto text_given = [&](int megabytes, const std::string& message) {
    std::ofstream file(folder / "m.bz2");
    for (int k = 0; k < megabytes; ++k) file << megabyte;
    file << bzip2(plain_text()) << std::flush;
    InputStream input(folder / "m.bz2");
    std::string text, block(100'000, ' ');
    check_contains(message_of([&] {
                     while (const std::size_t count = input.read(block))
                       text.append(block, 0, count);
                   }),
                   message);
    return text;
  };
  CHECK(text_given(1000, "expands over 500 times").size() < (8 << 20));
  CHECK((text_given(12, "(no error)") == std::string(12 << 20, '\n') + plain_text()));
}

TEST_CASE("no cut-off file is a smaller model") {
  const std::string text = plain_text();
  for (std::size_t size = 0; size + 1 < text.size(); ++size) {
    CAPTURE(size);
    CHECK(is_refused(text.substr(0, size)));
  }
}

TEST_CASE("a file reads the same however it was saved") {
  const std::string text = plain_text();
  const Model model = parse(text).model;
  for (const char* line_end : {"\r\n", "\r", "\r\r\n", " \t\n\n"}) {
    check_same(parse(replaced(text, "\n", line_end)).model, model);
  }
  for (const char* blank : {"\t", "            ", "\xc2\xa0", "\xa0", " \xe2\x80\x8b"}) {
    check_same(parse(replaced(text, " ", blank)).model, model);
  }
  check_same(parse("\xef\xbb\xbf" + text).model, model);
  for (const bool big_endian : {false, true}) {
    const std::u16string utf16(text.begin(), text.end());
    const std::u32string utf32(text.begin(), text.end());
    check_same(parse(bytes_of(utf16, big_endian)).model, model);
    check_same(parse(gzip(bytes_of(u'\ufeff' + utf16, big_endian))).model, model);
    check_same(parse(bytes_of(U'\ufeff' + utf32, big_endian)).model, model);
    check_refused(bytes_of(utf16, big_endian) + 'x', "UTF-16 text is cut off");
    check_refused(bytes_of(utf16 + char16_t{0xD800}, big_endian), "UTF-16 text is malformed");
  }
  const std::string long_name(100'000, 'n');
  CHECK(parse(replaced(text, "desk", long_name)).model.column_names[0] == long_name);
}

TEST_CASE("names become UTF-8") {
  CHECK(read_model(case_path("latin1-names.mps")).column_names[0] == "balcão");
  CHECK(parse("min caf\xe9 + café + \x80\nend").model.column_names == Names{"café", "€"});
  CHECK(parse("min \xed\xa3\x81 + \xc1\xa1\nend").model.column_names == Names{"í£\u0081", "Á¡"});
  CHECK(parse(bytes_of<char16_t>(u"min 机 + 𝑥\nend", false)).model.column_names ==
        Names{"机", "𝑥"});
}

TEST_CASE("no character is lost where the decoder's blocks end") {
  std::string name = "a";
  std::u16string wide = u"min a";
  for (int k = 0; k < 3000; ++k) {
    name += "𝑥机é";
    wide += u"𝑥机é";
  }
  CHECK(parse("min " + name + "\xe9\nend").model.column_names == Names{name + "é"});
  CHECK(parse(bytes_of(wide + u"\nend", true)).model.column_names == Names{name});
}

TEST_CASE("typographic signs are operators, not parts of names") {
  const Model model = parse("min x−y\nst\n x ≥ 1\n y ≤ 2\nend").model;
  CHECK(model.cost == Values{1, -1});
  CHECK(model.row_lower == Values{1, -kInfinity});
}

TEST_CASE("lines are counted whatever ends them") {
  const std::string text = contents(case_path("unknown-row.mps"));
  for (const char* line_end : {"\n", "\r\n", "\r"}) {
    check_refused(replaced(text, "\n", line_end), "m:10: row 'labor'");
  }
  check_refused(std::string("NAME\nROWS\n\0", 11), "m:3: a zero byte");
}

TEST_CASE("the contents decide the format, and the extension only the message") {
  const auto read = [](const std::string& text, const char* name) {
    return parse_model(Bytes(text), name, {});
  };
  CHECK(read(contents(case_path("plain.mps")), "m.lp").sense == Sense::kMinimize);
  CHECK(read(contents(case_path("plain.lp")), "m.mps").sense == Sense::kMaximize);
  check_contains(message_of([&] { read("hello", "m.LP.gz"); }), "expected Minimize or Maximize");
  check_contains(message_of([&] { read("hello", "m.mps"); }), "expected an MPS section");
}

TEST_CASE("files, pipes and things that are neither") {
  const ScratchFolder folder;
  const std::string text = plain_text();

  // The last word ends at the end of a page.
  const std::string padded = std::string(65'537 - text.size(), '\n') + text;
  std::ofstream(folder / "page") << padded.substr(0, 65'536);
  check_same(read_model(folder / "page"), parse(text).model);

  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  REQUIRE(write(ends[1], text.data(), text.size()) == std::ssize(text));
  close(ends[1]);
  check_same(read_model("/dev/fd/" + std::to_string(ends[0])), parse(text).model);
  close(ends[0]);

  const auto refusal = [](const std::string& path) {
    return message_of([&] { read_model(path); });
  };
  check_contains(refusal(folder / "none"), "none: cannot read: No such file");
  check_contains(refusal(folder / ""), "Is a directory");
  check_contains(refusal("/dev/null"), "the file is empty");
  check_contains(refusal("/dev/zero"), "not a text file");
  check_contains(message_of([] { require_text_fits(SIZE_MAX, "m"); }), "a third of the memory");
}

TEST_CASE("the table of cases: models are read, and faults are named") {
  const std::vector<Names> cases = read_table(case_path("expected.tsv"));
  REQUIRE(!cases.empty());
  for (const Names& row : cases) {
    CAPTURE(row[0]);
    const std::string message = message_of([&] { validate(read_model(case_path(row[0]))); });
    check_contains(message, row[1] == "error" ? row[2] : "(no error)");
  }
}

void check_instances(long most_nonzeros) {
  const char* setting = std::getenv("RITZLP_INSTANCES");
  const std::string folder =
      setting != nullptr ? setting : RITZLP_SOURCE_DIR "/../shared/instances";
  const std::vector<Names> instances = read_table(folder + "/reference.tsv");
  if (instances.empty())
    WARN("skipped: no reference.tsv in " << folder << "; set RITZLP_INSTANCES");
  for (const Names& row : instances) {
    if (std::stol(row[3]) > most_nonzeros) continue;
    CAPTURE(row[0]);
    const Model model = read_model(folder + '/' + row[0]);
    validate(model);
    CHECK(model.rows() == std::stol(row[1]));
    CHECK(model.columns() == std::stol(row[2]));
    CHECK(model.matrix.nonzeros() == std::stol(row[3]));
  }
}

TEST_CASE("the smaller public instances have their published sizes") { check_instances(20'000); }

TEST_CASE("all public instances have their published sizes", "[.instances]") {
  check_instances(std::numeric_limits<long>::max());
}

}  // namespace
}  // namespace ritzlp::test
