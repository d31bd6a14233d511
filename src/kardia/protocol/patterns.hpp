// File patterns with {placeholders} and wildcards.
#pragma once
#include <map>

#include "kardia/system/file.hpp"

namespace kardia {

using Bindings = std::map<std::string, std::string>;

struct PatternMatch {
  std::string file;  // as the pattern spells it
  Bindings values;
  bool is_ambiguous = false;  // the placeholders could divide the name in another way
};

// Neither is a factor. Files that differ only in these are parts of one recording.
inline constexpr const char* start_placeholder = "$start";
inline constexpr const char* part_placeholder = "$part";

// Those such as {subject:digits} or {task:rest|tilt}.
std::size_t limited_placeholders(std::string_view pattern);

// In the order of their first use. Throws for an unbalanced brace.
Strings placeholders_of(std::string_view pattern);

// The files that match, relative to `folder`. Placeholders in `known` stand for their values, as plain text.
std::vector<PatternMatch> expand_pattern(const Path& folder, std::string_view pattern,
                                         const Bindings& known = {});
// The folders in which a new file could match.
std::vector<Path> watched_folders(const Path& folder, std::string_view pattern);
std::string fill_pattern(std::string_view pattern, const Bindings& values);

}  // namespace kardia
