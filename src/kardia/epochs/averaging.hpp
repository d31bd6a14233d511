// Means of results: over the occurrences of an epoch, and over blocks of its beats.
#pragma once

#include <functional>

#include "kardia/model/measure.hpp"
#include "kardia/model/recording.hpp"

namespace kardia {

// The mean over the parts that have a value. `what` names them in the notes.
EpochResult average_results(std::vector<EpochResult> parts, std::string_view what);

using MeasureSeries = std::function<void(const SeriesView&, EpochResult&)>;

// Adds the mean of what `measure` gives for each whole block. A series shorter than a block is one.
void add_block_means(const SeriesView& series, std::optional<std::size_t> block_beats,
                     const MeasureSeries& measure, EpochResult& result);

}  // namespace kardia
