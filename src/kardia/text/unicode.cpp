#include "kardia/text/unicode.hpp"

#include <utf8proc.h>
#include <algorithm>
#include <cstdlib>
#include <memory>

#include "kardia/text/text.hpp"

namespace kardia {
namespace {

// Text that is not UTF-8 stays as it is.
std::string mapped(std::string_view text, int options) {
  utf8proc_uint8_t* out = nullptr;
  const utf8proc_ssize_t size =
      utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &out,
                   static_cast<utf8proc_option_t>(options | UTF8PROC_STABLE));
  const std::unique_ptr<void, void (*)(void*)> owner(out, std::free);
  return size < 0 ? std::string(text) : std::string(out, out + size);
}

std::string skeleton(std::string_view text) {
  const std::string plain = mapped(text, UTF8PROC_COMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD |
                                             UTF8PROC_STRIPMARK | UTF8PROC_IGNORE | UTF8PROC_LUMP);
  std::string kept;
  for (std::size_t i = 0; i < plain.size(); ++i) {
    const bool is_inside = i > 0 && i + 1 < plain.size();
    const bool divides_digits = is_inside && is_digit(plain[i - 1]) && is_digit(plain[i + 1]);
    const bool is_filler = std::string_view(" _.,;:'\"").find(plain[i]) != std::string_view::npos ||
                           (plain[i] == '-' && is_inside);
    if (!is_filler || divides_digits) kept += plain[i];
  }
  return kept;
}

// One letter added, changed, or swapped with the next.
bool differ_by_a_slip(std::string_view a, std::string_view b) {
  constexpr std::size_t shortest = 6;
  if (a.size() < b.size()) std::swap(a, b);
  if (a.size() < shortest || a.size() > b.size() + 1) return false;
  const auto at = static_cast<std::size_t>(std::mismatch(b.begin(), b.end(), a.begin()).first - b.begin());
  if (!is_letter(a[at])) return false;
  if (a.size() > b.size()) return a.substr(at + 1) == b.substr(at);
  // Names that differ in their first or last letter, such as "blockA" and "blockB", are meant to.
  if (!is_letter(b[at]) || at == 0 || at + 1 == a.size()) return false;
  return a.substr(at + 1) == b.substr(at + 1) ||
         (a[at] == b[at + 1] && a[at + 1] == b[at] && a.substr(at + 2) == b.substr(at + 2));
}

}  // namespace

bool is_ascii(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](unsigned char c) { return c < 0x80; });
}

std::string composed(std::string_view text) {
  return is_ascii(text) ? std::string(text) : mapped(text, UTF8PROC_COMPOSE);
}
std::string decomposed(std::string_view text) {
  return is_ascii(text) ? std::string(text) : mapped(text, UTF8PROC_DECOMPOSE);
}
std::string case_folded(std::string_view text) {
  return is_ascii(text) ? lower(text) : mapped(text, UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD);
}

bool nearly_same(std::string_view a, std::string_view b) {
  if (same_text(a, b)) return false;
  const auto number = parse_number(a);
  if (number && parse_number(b)) return number == parse_number(b);
  const std::string first = skeleton(a);
  const std::string second = skeleton(b);
  return first == second ? !first.empty() : differ_by_a_slip(first, second);
}

}  // namespace kardia
