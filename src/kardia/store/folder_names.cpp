// Subject ids as folder names.

#include "kardia/store/manifest.hpp"
#include "kardia/text/unicode.hpp"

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

}  // namespace

Strings folder_names(const Strings& ids) {
  Strings names;
  std::map<std::string, std::size_t> uses;
  for (const std::string& id : ids) ++uses[case_folded(names.emplace_back(escaped(id)))];
  // No id is escaped to "%~", so the suffix cannot make a new collision.
  for (std::size_t i = 0; i < ids.size(); ++i)
    if (uses[case_folded(names[i])] > 1) names[i] += "%~" + sha256(ids[i]).substr(0, 12);
  return names;
}

}  // namespace kardia
