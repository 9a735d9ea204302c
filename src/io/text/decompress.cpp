#include "io/text/decompress.hpp"

#define ZLIB_CONST
#include <bzlib.h>
#include <fmt/core.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

#include <memory>
#include <new>
#include <utility>
#include <vector>

#include "ritzlp/error.hpp"

namespace ritzlp {
namespace {

using namespace std::string_view_literals;

// Models shrink 5 to 50 times. Far beyond that, stop before memory fills.
constexpr std::size_t kMaxExpansion = 500;
constexpr std::size_t kExpansionAllowance = std::size_t{256} << 20;
// A model's text gets ahead of that ratio only by what a decoder gives out at once.
constexpr std::size_t kUsualLead = std::size_t{4} << 20;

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

// Each format's magic number is shorter than this.
constexpr std::size_t kMagicBytes = 8;
constexpr std::size_t kBlock = 1 << 18;

template <class Format>
class Decoder {
 public:
  Decoder() {
    if (!Format::open(stream_)) throw std::bad_alloc();
  }
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder() { Format::close(stream_); }

  // Decodes from the front of `input` into the front of `room`, and shortens both.
  Progress step(std::string_view& input, std::span<char>& room) {
    const std::size_t offered = std::min(input.size(), kBlock),
                      free = std::min(room.size(), kBlock);
    stream_.next_in = reinterpret_cast<decltype(stream_.next_in)>(const_cast<char*>(input.data()));
    stream_.avail_in = offered;
    stream_.next_out = reinterpret_cast<decltype(stream_.next_out)>(room.data());
    stream_.avail_out = free;
    const Progress progress = Format::run(stream_);
    input.remove_prefix(offered - stream_.avail_in);
    room = room.subspan(free - stream_.avail_out);
    return progress;
  }

 private:
  typename Format::Stream stream_{};
};

template <class Format>
class Unpacker {
 public:
  explicit Unpacker(Archive archive)
      : archive_(std::move(archive)), input_(archive_.front), seen_(input_.size()) {}

  // Text that expands too much is held back until that ends. So a reader that parses as it goes
  // meets the refusal as soon as one that unpacks all first, and spends nothing on such text.
  std::size_t read(std::span<char> room) {
    if (waiting_.empty()) {
      if (!held_.view().empty()) held_ = Bytes();
      const Read more = [this](std::span<char> block) { return decode(block); };
      while (lead_ > kUsualLead && !held_.fill(archive_.path, more, held_.view().size() + 1))
        continue;
      waiting_ = held_.view();
    }
    if (waiting_.empty()) return decode(room);
    const std::size_t count = waiting_.copy(room.data(), room.size());
    waiting_.remove_prefix(count);
    return count;
  }

 private:
  std::size_t decode(std::span<char> room) {
    std::span<char> left = room;
    while (left.size() == room.size() && (decoder_ || start_stream())) {
      top_up(1);
      const std::size_t offered = input_.size();
      const Progress progress = decoder_->step(input_, left);
      lead_ += room.size() - left.size();
      lead_ -= std::min(lead_, kMaxExpansion * (offered - input_.size()));
      if (progress == Progress::kDamaged) fail("is damaged");
      if (progress == Progress::kEnd) {
        decoder_.reset();
      } else if (offered == input_.size() && left.size() == room.size()) {
        fail("is cut off");
      }
    }
    unpacked_ += room.size() - left.size();
    if (unpacked_ > kExpansionAllowance + kMaxExpansion * std::max(archive_.size, seen_)) {
      fail(fmt::format("expands over {} times; if it is a model, unpack it", kMaxExpansion));
    }
    return room.size() - left.size();
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("{}: the {} archive {}", archive_.path, Format::kName, cause));
  }

  // Makes the input at least `count` bytes long, if the archive has that many more.
  void top_up(std::size_t count) {
    while (input_.size() < count && archive_.rest) {
      const std::string kept(input_);
      buffer_.resize(kBlock);
      std::copy(kept.begin(), kept.end(), buffer_.begin());
      const std::size_t added = archive_.rest(std::span(buffer_).subspan(kept.size()));
      input_ = {buffer_.data(), kept.size() + added};
      seen_ += added;
      if (added == 0) archive_.rest = nullptr;
    }
  }

  // Returns false at the end of the archive.
  bool start_stream() {
    // Tapes and xz pad streams with zeros.
    for (top_up(1); input_.starts_with('\0'); top_up(1)) {
      input_.remove_prefix(std::min(input_.find_first_not_of('\0'), input_.size()));
    }
    top_up(kMagicBytes);
    if (input_.empty()) return false;
    if (!Format::starts(input_)) fail("is damaged: other data follows its end");
    decoder_ = std::make_unique<Decoder<Format>>();
    return true;
  }

  Archive archive_;
  std::string_view input_;  // not yet decoded
  std::vector<char> buffer_;
  std::size_t seen_, unpacked_ = 0;
  std::size_t lead_ = 0;  // the latest text beyond kMaxExpansion times what it came from
  Bytes held_;
  std::string_view waiting_;                  // the end of `held_`, which is not yet read
  std::unique_ptr<Decoder<Format>> decoder_;  // null between two streams
};

template <class Format>
Read reader_of(const Archive& archive) {
  return [unpacker = std::make_shared<Unpacker<Format>>(archive)](std::span<char> room) {
    return unpacker->read(room);
  };
}

}  // namespace

Read unpack(const Archive& archive) {
  if (Gzip::starts(archive.front)) return reader_of<Gzip>(archive);
  if (Bzip2::starts(archive.front)) return reader_of<Bzip2>(archive);
  if (Xz::starts(archive.front)) return reader_of<Xz>(archive);
  if (Zstd::starts(archive.front)) return reader_of<Zstd>(archive);
  return nullptr;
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

Bytes decompress(Bytes bytes, const std::string& path) {
  if (const Read read = unpack({path, bytes.view(), nullptr, 0})) {
    Bytes contents;
    contents.fill(path, read);
    bytes = std::move(contents);
  }
  refuse_other_archives(bytes.view(), path);
  return bytes;
}

}  // namespace ritzlp
