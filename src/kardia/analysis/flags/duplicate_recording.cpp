// Recordings that hold the same beats.
#include "kardia/analysis/flag_kind.hpp"

namespace kardia {
namespace {

StudyFindings flag_duplicates(const StudyEvidence& study) {
  std::map<std::string, std::vector<const Digest*>> by_hash;
  for (const Digest& digest : study.digests) by_hash[digest.hash].push_back(&digest);
  StudyFindings found;
  for (const Digest& digest : study.digests) {
    const auto& twins = by_hash[digest.hash];
    if (twins.size() < 2) continue;
    const std::string other = recording_name(twins[twins[0] == &digest ? 1 : 0]->identity);
    found.emplace_back(digest.identity, Flag{.value = real(twins.size()),
                                             .note = "it holds the same beats as " + other +
                                                     "; check whether a file was copied"});
  }
  return found;
}

}  // namespace

FlagKind duplicate_recording_flag() {
  return {.concern = {.name = "duplicate_recording",
                      .title = "Duplicate recordings",
                      .meaning = "Two recordings hold the same beats. Check whether a file was copied.",
                      .gravity = 75},
          .of_study = flag_duplicates};
}

}  // namespace kardia
