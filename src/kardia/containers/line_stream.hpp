// The lines of a text file of any size, one at a time.
#pragma once
#include "kardia/containers/gzip.hpp"

namespace kardia {

// Takes any line ends, and leaves the bytes of each line as they are.
class LineStream {
 public:
  explicit LineStream(const RandomBytes& file) : bytes_(file) {}

  // None at the end. It is valid until the next call.
  std::optional<std::string_view> next();
  std::size_t line_number() const { return line_number_; }
  // The line that was returned last has no line end, so a crash may have cut it.
  bool is_unfinished() const { return is_unfinished_; }
  bool is_cut_short() const { return bytes_.is_cut_short(); }

 private:
  ByteStream bytes_;
  std::string buffer_;
  std::size_t at_ = 0, line_number_ = 0;
  char line_end_ = 0;
  bool is_unfinished_ = false;
};

}  // namespace kardia
