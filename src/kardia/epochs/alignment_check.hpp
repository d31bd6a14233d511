// Holds the span of a file of events against that of its recording.
#pragma once
#include "kardia/model/recording.hpp"

namespace kardia {

// What does not fit, with the way out. `events` are in order.
std::optional<std::string> alignment_misfit(const std::vector<Event>& events, const Beats& beats,
                                            double offset_s, bool share_a_clock);

}  // namespace kardia
