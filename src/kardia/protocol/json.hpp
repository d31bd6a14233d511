// Reading JSON within limits, and changing it by --set.
#pragma once
#include "kardia/settings/codec.hpp"

namespace kardia {

// Allows comments. A repeated key is an error, since one of its values would be lost.
Json parse_json(std::string_view text);

// The line of each object in the list under a key at the top of valid JSON. The parser keeps no places.
Indices lines_of_items(std::string_view text, std::string_view key);

// `assignment` is dotted.key=VALUE. An object that has to be made starts from its like in `defaults`.
void assign_setting(Json& root, std::string_view assignment, const Json& defaults);

}  // namespace kardia
