// The names of the files in a BIDS data set, and which of them belong together.
#pragma once
#include "kardia/system/file.hpp"

namespace kardia {

// As in sub-01_task-rest_physio.tsv.gz.
struct BidsName {
  Named<std::string> entities;
  std::string ending;  // physio.tsv.gz

  bool is_physio() const { return ending == "physio.tsv.gz" || ending == "physio.tsv"; }
  std::optional<std::string> entity(std::string_view key) const;
  Named<std::string> entities_without(std::string_view key) const;
};

// None if the name does not follow the rules.
std::optional<BidsName> parse_bids_name(const Path& file);

// The files with this ending that apply to `file`, from the top of the data set down to its own folder.
std::vector<Path> inherited_files(const Path& file, std::string_view ending);
// The files that differ from it only in their `recording-`.
std::vector<Path> other_recordings(const Path& file);

}  // namespace kardia
