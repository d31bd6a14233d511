// JSON that keeps its keys in order, and reading it within limits.
#pragma once
#include <nlohmann/json_fwd.hpp>

#include "kardia/core/text.hpp"

namespace kardia {

using Json = nlohmann::ordered_json;

// Allows comments. A repeated key is an error, since one of its values would be lost.
Json parse_json(std::string_view text);

// `assignment` is dotted.key=VALUE. An object that has to be made starts from its like in `defaults`.
void assign_setting(Json& root, std::string_view assignment, const Json& defaults);

}  // namespace kardia
