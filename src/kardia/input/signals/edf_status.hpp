// The channel named Status, in which BioSemi keeps the triggers and the amplifier's flags.
#pragma once
#include "kardia/input/signals/records.hpp"

namespace kardia {

// BioSemi stores bits whatever its ranges say, and other programs scale this channel like any other.
// Returns the layout that gives whole codes.
RecordLayout status_layout(const RandomBytes& file, RecordLayout scaled);

// The records with which saving went on after a pause, whose length the file does not keep.
std::vector<std::size_t> records_after_pauses(const RandomBytes& file, const RecordLayout& status);

}  // namespace kardia
