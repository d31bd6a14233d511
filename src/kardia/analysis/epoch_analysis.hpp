// One epoch or window through every family of measures.
#pragma once
#include "kardia/protocol/measures.hpp"

namespace kardia {

EpochResult analyse_epoch(const Slice& slice, const EpochContext& context);
// Empty if it qualifies.
std::string reason_to_exclude(const Slice& slice, const std::optional<ArtifactSettings>& settings);
// Says so if only some of an epoch's occurrences give values.
std::optional<std::string> lost_occurrences_note(const std::vector<TimeSpan>& spans, const Slicer& slicer,
                                                 const Protocol& protocol);
// Every measure of the protocol, empty for `reason`.
EpochResult empty_epoch(const Protocol& protocol, const std::string& reason);

// The lengths as the measures see them, after any detrending. If they differ, `changed` holds them.
NumberSpan analysed_lengths(const SeriesView& series, const Protocol& protocol, Numbers& changed);

}  // namespace kardia
