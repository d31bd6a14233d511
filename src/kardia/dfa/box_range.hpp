// Ranges of box sizes, as a protocol writes them.
#pragma once
#include "kardia/dfa/settings.hpp"
#include "kardia/settings/codec.hpp"

namespace kardia {

codec::Codec<std::size_t> declare_box_size();
codec::Codec<double> declare_per_decade();
codec::Codec<BoxRange> declare_box_range();
// `place` is the range's key in the protocol.
void check_box_range(const std::string& place, const BoxRange& range, const DfaSettings& dfa,
                     Problems& problems);

// "4 to 16 beats", for the methods paragraph.
std::string box_range_phrase(const BoxRange& range);

}  // namespace kardia
