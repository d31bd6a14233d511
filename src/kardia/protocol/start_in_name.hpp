// The date and time in a file's name, where a colon cannot stand.
#pragma once
#include <optional>
#include <string>

namespace kardia {

// As beats.start_time would have it. None unless all of `text` is a date with a time, or a time.
std::optional<std::string> parse_start_in_name(std::string_view text);

}  // namespace kardia
