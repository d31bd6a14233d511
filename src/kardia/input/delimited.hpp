// Text into a grid: finding the delimiter, and splitting by RFC 4180.
#pragma once
#include "kardia/input/grid.hpp"
#include "kardia/input/settings.hpp"

namespace kardia {

// How the numbers of a file are written, and the setting by which a user can say so.
struct NumberStyle {
  DecimalMark decimal = DecimalMark::automatic;
  std::string_view setting;

  // The way out of a doubt, for a message.
  std::string advice() const;
};

// `text` is decoded.
char detect_delimiter(std::string_view text, const NumberStyle& style);
Grid split_delimited(std::string text, char delimiter);

}  // namespace kardia
