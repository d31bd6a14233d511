#include "kardia/containers/gzip.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <memory>

#include "kardia/text/error.hpp"

namespace kardia {
namespace {

// Appends to `out`, if there is one, and returns the size.
std::size_t inflate_all(std::string_view packed, std::size_t limit, std::string* out) {
  z_stream stream{};
  constexpr int gzip_or_zlib = MAX_WBITS + 32;
  if (inflateInit2(&stream, gzip_or_zlib) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<const Bytef*>(packed.data());
  stream.avail_in = static_cast<uInt>(packed.size());
  std::string chunk(1U << 16U, '\0');
  for (std::size_t size = 0;;) {
    stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
    stream.avail_out = static_cast<uInt>(chunk.size());
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END)
      fail("its compressed data are {}; copy or export the file again",
           status == Z_BUF_ERROR ? "cut short" : "corrupt");
    size += chunk.size() - stream.avail_out;
    if (size > limit) fail("it unpacks to more than the limit of {} MiB; split it", limit / limits::mebibyte);
    if (out != nullptr) out->append(chunk, 0, chunk.size() - stream.avail_out);
    if (status != Z_STREAM_END) continue;
    // gzip files may be joined end to end, or padded with zeros.
    if (packed.find_first_not_of('\0', packed.size() - stream.avail_in) == std::string_view::npos)
      return size;
    inflateReset(&stream);
  }
}

}  // namespace

struct ByteStream::Inflater {
  z_stream stream{};
  std::string packed;
  bool is_between_members = false;
};

ByteStream::ByteStream(RandomBytes file) : file_(std::move(file)) {
  if (!is_gzip(file_.read(0, 3))) return;
  inflater_ = std::make_unique<Inflater>();
  if (inflateInit2(&inflater_->stream, MAX_WBITS + 32) != Z_OK) throw std::bad_alloc();
}

ByteStream::~ByteStream() {
  if (inflater_) inflateEnd(&inflater_->stream);
}

std::size_t ByteStream::read(std::span<char> out) {
  if (!inflater_) {
    const std::size_t count = file_.read(at_, out);
    at_ += count;
    return count;
  }
  z_stream& stream = inflater_->stream;
  stream.next_out = reinterpret_cast<Bytef*>(out.data());
  stream.avail_out = static_cast<uInt>(out.size());
  while (stream.avail_out > 0) {
    if (stream.avail_in == 0) {
      inflater_->packed = file_.read(at_, 1U << 16U);
      at_ += inflater_->packed.size();
      stream.next_in = reinterpret_cast<const Bytef*>(inflater_->packed.data());
      stream.avail_in = static_cast<uInt>(inflater_->packed.size());
    }
    if (inflater_->is_between_members && (stream.avail_in == 0 || *stream.next_in == 0)) break;
    const int status = inflate(&stream, Z_NO_FLUSH);
    is_cut_short_ = status == Z_BUF_ERROR;
    if (is_cut_short_) break;
    if (status != Z_OK && status != Z_STREAM_END)
      fail("its compressed data are corrupt; copy or export the file again");
    inflater_->is_between_members = status == Z_STREAM_END;
    if (status == Z_STREAM_END) inflateReset(&stream);
  }
  return out.size() - stream.avail_out;
}

std::string inflated(std::string_view stream, std::size_t limit) {
  std::string out;
  // Measured first, so that a bomb is refused without taking the memory.
  out.reserve(inflate_all(stream, limit, nullptr));
  inflate_all(stream, limit, &out);
  return out;
}

std::string unpacked(std::string bytes, std::size_t limit) {
  return is_gzip(bytes) ? inflated(bytes, limit) : std::move(bytes);
}

}  // namespace kardia
