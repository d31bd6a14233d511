// What a caller can say about how a table is written.
#pragma once
#include <optional>
#include <string>

namespace kardia {

enum class DecimalMark { automatic, point, comma };

struct TableOptions {
  DecimalMark decimal = DecimalMark::automatic;
  std::optional<std::string> sheet;
  // The protocol's object in which a user can set these, such as "beats". Empty if there is none.
  std::string_view section;
  // Tells a header from a title, where the delimiter is in doubt.
  bool (*is_known_heading)(std::string_view cell) = [](std::string_view /*cell*/) { return false; };

  // The way out of a doubt about the decimal mark, for a message.
  std::string decimal_advice() const;
};

}  // namespace kardia
