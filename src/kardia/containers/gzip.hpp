// Data packed by gzip or zlib.
#pragma once
#include <string>

#include "kardia/system/random_bytes.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {

inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1f\x8b\x08"); }

// A file from start to end, unpacked on the way if it is gzipped.
class ByteStream {
 public:
  explicit ByteStream(RandomBytes file);
  ByteStream(const ByteStream&) = delete;
  ByteStream& operator=(const ByteStream&) = delete;
  ~ByteStream();

  // Fewer only at the end.
  std::size_t read(std::span<char> out);
  // The packed data ended before their end mark.
  bool is_cut_short() const { return is_cut_short_; }

 private:
  struct Inflater;
  RandomBytes file_;
  std::size_t at_ = 0;
  std::unique_ptr<Inflater> inflater_;
  bool is_cut_short_ = false;
};

// Undoes gzip, if `bytes` are packed.
std::string unpacked(std::string bytes, std::size_t limit = limits::unpacked_bytes);
// A whole stream of gzip or zlib.
std::string inflated(std::string_view stream, std::size_t limit);

}  // namespace kardia
