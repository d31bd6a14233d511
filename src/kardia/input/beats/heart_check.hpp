// Asks of a column whether it looks like the beats of one heart.
#pragma once
#include "kardia/input/beats/shape.hpp"

namespace kardia {

// Refuses what is not, by its heading or its values, and notes what may not be.
void refuse_other_than_beats(const BeatColumn& column, const Shape& shape, const BeatSettings& settings,
                             Strings& notes);

// Nearly all of these times lie the same step apart.
bool is_even_grid(NumberSpan times);

// Paced hearts and simulations exist, so these are only noted.
void note_equal_intervals(const Beats& beats, Strings& notes);

}  // namespace kardia
