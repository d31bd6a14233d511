// Text in the encodings that people save it in.
#pragma once
#include <string>
#include <string_view>

namespace kardia {

// Judged by its start.
bool looks_like_text(std::string_view bytes);
// UTF-8 with LF and no byte-order mark, from UTF-8, UTF-16, UTF-32 or Windows-1252 with any line ends.
std::string decode_text(std::string bytes);
// UTF-16 or UTF-32.
bool is_wide_text(std::string_view bytes);
// Whether decode_text has to guess the code page.
bool is_legacy_text(std::string_view bytes);
inline constexpr std::string_view code_page_advice =
    "the file is not UTF-8, so its letters were read in the code page Windows-1252; if they look wrong, save "
    "it as UTF-8";
// The first characters of a text in any encoding, good enough to look for words in ASCII.
std::string text_start(std::string_view bytes, std::size_t size);
// For names and labels: unchanged if UTF-8, else taken for Windows-1252.
std::string as_utf8(std::string_view bytes);
std::string convert_to_utf8(std::string_view bytes, const char* encoding);

}  // namespace kardia
