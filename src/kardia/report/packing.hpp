// Bulky data as text that a page can hold.
#pragma once
#include <string>
#include <string_view>

namespace kardia {

// Deflated, in base64.
std::string packed(std::string_view bytes);

}  // namespace kardia
