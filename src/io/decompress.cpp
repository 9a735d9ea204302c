#include "io/decompress.hpp"

#define ZLIB_CONST
#include <bzlib.h>
#include <fmt/core.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

#include <new>
#include <utility>

#include "ritzlp/error.hpp"

namespace ritzlp {
namespace {

using namespace std::string_view_literals;

// Models shrink 5 to 50 times. Far beyond that, stop before memory fills.
constexpr std::size_t kMaxExpansion = 500;
constexpr std::size_t kExpansionAllowance = std::size_t{256} << 20;

enum class Progress { kMore, kEnd, kDamaged };

// Each format gives a stream whose cursors have zlib's names.
struct Gzip {
  using Stream = z_stream;
  static constexpr auto kName = "gzip"sv;
  static bool starts(std::string_view data) { return data.starts_with("\x1f\x8b"); }
  static bool open(Stream& stream) { return inflateInit2(&stream, MAX_WBITS + 16) == Z_OK; }
  static void close(Stream& stream) { inflateEnd(&stream); }
  static Progress run(Stream& stream) {
    const int code = inflate(&stream, Z_NO_FLUSH);
    if (code == Z_STREAM_END) return Progress::kEnd;
    return code == Z_OK || code == Z_BUF_ERROR ? Progress::kMore : Progress::kDamaged;
  }
};

struct Bzip2 {
  using Stream = bz_stream;
  static constexpr auto kName = "bzip2"sv;
  static bool starts(std::string_view data) { return data.starts_with("BZh"); }
  static bool open(Stream& stream) { return BZ2_bzDecompressInit(&stream, 0, 0) == BZ_OK; }
  static void close(Stream& stream) { BZ2_bzDecompressEnd(&stream); }
  static Progress run(Stream& stream) {
    const int code = BZ2_bzDecompress(&stream);
    if (code == BZ_STREAM_END) return Progress::kEnd;
    return code == BZ_OK ? Progress::kMore : Progress::kDamaged;
  }
};

struct Xz {
  using Stream = lzma_stream;
  static constexpr auto kName = "xz"sv;
  // Enough for the largest dictionary that the xz command offers.
  static constexpr std::uint64_t kMaxMemory = std::uint64_t{1600} << 20;
  static bool starts(std::string_view data) { return data.starts_with("\xfd\x37zXZ\0"sv); }
  static bool open(Stream& stream) {
    return lzma_stream_decoder(&stream, kMaxMemory, 0) == LZMA_OK;
  }
  static void close(Stream& stream) { lzma_end(&stream); }
  static Progress run(Stream& stream) {
    const lzma_ret code = lzma_code(&stream, LZMA_RUN);
    if (code == LZMA_STREAM_END) return Progress::kEnd;
    return code == LZMA_OK || code == LZMA_BUF_ERROR ? Progress::kMore : Progress::kDamaged;
  }
};

struct Zstd {
  struct Stream {
    ZSTD_DCtx* context;
    char *next_in, *next_out;
    std::size_t avail_in, avail_out;
  };
  static constexpr auto kName = "zstd"sv;
  // The largest window that zstd --long offers.
  static constexpr int kMaxWindowBits = 31;
  // The second form is a frame to skip, which pzstd puts before each of its own.
  static bool starts(std::string_view data) {
    return data.starts_with("\x28\xb5\x2f\xfd") ||
           (data.size() > 3 && (data[0] & 0xf0) == 0x50 && data.substr(1, 3) == "\x2a\x4d\x18");
  }
  static bool open(Stream& stream) {
    stream.context = ZSTD_createDCtx();
    if (stream.context == nullptr) return false;
    ZSTD_DCtx_setParameter(stream.context, ZSTD_d_windowLogMax, kMaxWindowBits);
    return true;
  }
  static void close(Stream& stream) { ZSTD_freeDCtx(stream.context); }
  static Progress run(Stream& stream) {
    ZSTD_inBuffer input{stream.next_in, stream.avail_in, 0};
    ZSTD_outBuffer output{stream.next_out, stream.avail_out, 0};
    const std::size_t code = ZSTD_decompressStream(stream.context, &output, &input);
    stream.avail_in -= input.pos;
    stream.avail_out -= output.pos;
    if (code == 0) return Progress::kEnd;
    return ZSTD_isError(code) != 0 ? Progress::kDamaged : Progress::kMore;
  }
};

template <class Format>
class Decoder {
 public:
  Decoder() {
    if (!Format::open(stream_)) throw std::bad_alloc();
  }
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder() { Format::close(stream_); }

  // Decodes a block from the front of `input` onto the end of `output`.
  Progress step(std::string_view& input, Bytes& output) {
    constexpr std::size_t kBlock = 1 << 18;
    const std::size_t offered = std::min(input.size(), kBlock);
    stream_.next_in = reinterpret_cast<decltype(stream_.next_in)>(const_cast<char*>(input.data()));
    stream_.avail_in = offered;
    stream_.next_out = reinterpret_cast<decltype(stream_.next_out)>(output.prepare(kBlock).data());
    stream_.avail_out = kBlock;
    const Progress progress = Format::run(stream_);
    input.remove_prefix(offered - stream_.avail_in);
    output.commit(kBlock - stream_.avail_out);
    return progress;
  }

 private:
  typename Format::Stream stream_{};
};

template <class Format>
Bytes unpack(std::string_view input, const std::string& path) {
  const auto fail = [&](std::string_view cause) {
    throw InputError(fmt::format("{}: the {} archive {}", path, Format::kName, cause));
  };
  const std::size_t limit = kExpansionAllowance + kMaxExpansion * input.size();
  Bytes output;
  while (!input.empty()) {
    if (!Format::starts(input)) fail("is damaged: other data follows its end");
    Decoder<Format> decoder;
    for (Progress progress = Progress::kMore; progress != Progress::kEnd;) {
      const auto before = std::pair(input.size(), output.view().size());
      progress = decoder.step(input, output);
      const std::size_t size = output.view().size();
      if (progress == Progress::kDamaged) fail("is damaged");
      if (progress == Progress::kMore && before == std::pair(input.size(), size)) {
        fail("is cut off");
      }
      if (size > limit) {
        fail(fmt::format("expands over {} times; if it is a model, unpack it", kMaxExpansion));
      }
      require_text_fits(size, path);
    }
    // Tapes and xz pad streams with zeros.
    input.remove_prefix(std::min(input.find_first_not_of('\0'), input.size()));
  }
  return output;
}

void refuse_other_archives(std::string_view data, const std::string& path) {
  constexpr std::size_t kTarMagicOffset = 257;
  const auto refuse = [&](std::string_view kind) {
    throw InputError(fmt::format(
        "{}: this is a {} archive; unpack it first (gzip, bzip2, xz and zstd are read directly)",
        path, kind));
  };
  if (data.starts_with("PK\x03\x04")) refuse("zip");
  if (data.starts_with("7z\xbc\xaf")) refuse("7z");
  if (data.starts_with("\x1f\x9d")) refuse("compress (.Z)");
  if (data.size() > kTarMagicOffset && data[kTarMagicOffset - 1] == '\0' &&
      data.substr(kTarMagicOffset).starts_with("ustar")) {
    refuse("tar");
  }
}

}  // namespace

Bytes decompress(Bytes bytes, const std::string& path) {
  const std::string_view data = bytes.view();
  if (Gzip::starts(data)) {
    bytes = unpack<Gzip>(data, path);
  } else if (Bzip2::starts(data)) {
    bytes = unpack<Bzip2>(data, path);
  } else if (Xz::starts(data)) {
    bytes = unpack<Xz>(data, path);
  } else if (Zstd::starts(data)) {
    bytes = unpack<Zstd>(data, path);
  }
  refuse_other_archives(bytes.view(), path);
  return bytes;
}

}  // namespace ritzlp
