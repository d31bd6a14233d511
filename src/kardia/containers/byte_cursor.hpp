// Reads the fields of a binary file in turn, and never past its end.
#pragma once
#include <string>
#include "kardia/containers/bytes.hpp"
#include "kardia/text/error.hpp"

namespace kardia {

// A field of fixed width, up to its first zero.
inline std::string_view up_to_zero(std::string_view field) { return field.substr(0, field.find('\0')); }

class ByteCursor {
 public:
  explicit ByteCursor(std::string_view bytes, std::endian order = std::endian::little)
      : rest_(bytes), order_(order) {}

  std::size_t left() const { return rest_.size(); }
  std::string_view take(std::size_t count) {
    if (count > rest_.size()) fail("one of its parts is shorter than it says; the file is corrupt");
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }
  template <class Number>
  Number next() {
    return load<Number>(take(sizeof(Number)).data(), order_);
  }
  // Of a field further on, without moving there.
  template <class Number>
  Number at(std::size_t offset) const {
    ByteCursor ahead = *this;
    ahead.take(offset);
    return ahead.next<Number>();
  }

 private:
  std::string_view rest_;
  std::endian order_;
};

}  // namespace kardia
