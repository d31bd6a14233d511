// Text with one plain number a line, which most files of beats are.
#pragma once

#include <optional>
#include <string_view>

#include "kardia/numeric/summary.hpp"

namespace kardia {

// None if the text holds anything else, such as a sign, a heading or an empty line. Stops soon after `most`.
std::optional<Numbers> read_bare_numbers(std::string_view text, std::size_t most);

}  // namespace kardia
