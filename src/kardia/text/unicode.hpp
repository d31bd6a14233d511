// Text that looks the same and is stored differently.
#pragma once
#include <string>
#include <string_view>

namespace kardia {

// Form C, in which an accented letter is one character. macOS and some editors store it as two.
std::string composed(std::string_view text);
std::string decomposed(std::string_view text);
inline bool same_text(std::string_view a, std::string_view b) { return a == b || composed(a) == composed(b); }
// For comparing without regard to letter case.
std::string case_folded(std::string_view text);

// Whether two different codes look like one code typed twice: they differ in case, accents, spacing or
// punctuation, or by one slip of the finger. "CS+" and "CS-", or "block1" and "block2", do not.
bool nearly_same(std::string_view a, std::string_view b);

bool is_ascii(std::string_view text);

}  // namespace kardia
