// Subject ids as folder names.
#include <clocale>
#include <cwctype>

#include "kardia/store/manifest.hpp"

namespace kardia {
namespace {

std::string escaped(std::string_view id) {
  std::string name;
  for (std::size_t i = 0; i < id.size(); ++i) {
    const auto c = static_cast<unsigned char>(id[i]);
    const bool is_at_edge = i == 0 || i + 1 == id.size();
    const bool is_unsafe = c < ' ' ||
                           std::string_view("/\\:*?\"<>|%\x7f").find(id[i]) != std::string_view::npos ||
                           (is_at_edge && (c == '.' || c == ' '));
    if (name.size() > 180 && (c & 0xC0U) != 0x80) break;
    name += is_unsafe ? fmt::format("%{:02X}", c) : std::string(1, id[i]);
  }
  return name;
}

// `name` is UTF-8.
std::u32string case_folded(std::string_view name) {
  std::u32string points;
  for (const char c : lower(name)) {
    const auto byte = static_cast<unsigned char>(c);
    if ((byte & 0xC0U) == 0x80 && !points.empty())
      points.back() = points.back() << 6U | (byte & 0x3FU);
    else
      points += static_cast<char32_t>(byte < 0x80 ? byte : byte & (byte < 0xE0 ? 0x1FU : 0x0FU));
  }
  for (char32_t& point : points) {
    if (point < 0x80) continue;
    // Without Unicode's tables, any two such letters may be one.
    static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    point = unicode != nullptr ? towlower_l(towupper_l(point, unicode), unicode) : U'?';
  }
  return points;
}

}  // namespace

Strings folder_names(const Strings& ids) {
  Strings names;
  std::map<std::u32string, std::size_t> uses;
  for (const std::string& id : ids) ++uses[case_folded(names.emplace_back(escaped(id)))];
  // No id is escaped to "%~", so the suffix cannot make a new collision.
  for (std::size_t i = 0; i < ids.size(); ++i)
    if (uses[case_folded(names[i])] > 1) names[i] += "%~" + sha256(ids[i]).substr(0, 12);
  return names;
}

}  // namespace kardia
