// Chooses the beats among the candidates: the sequence that best fits their evidence and the rhythm.
#pragma once
#include "kardia/detect/ecg_candidates.hpp"

namespace kardia::ecg {

// No heart beats twice within this time.
inline constexpr int refractory = samples_in(0.2);

// A first guess, from heights alone.
Candidates prominent_candidates(const Candidates& candidates);
// A better choice than `guess`, from which it takes the local height and rhythm of the beats.
Candidates best_path(const Candidates& candidates, const Candidates& guess);

struct Rhythm {
  Floats interval;  // before each beat; the first has that of the second
  Floats usual;     // the local interval, which a premature beat and its pause do not move
  Floats unrest;    // the usual change from one interval to the next, as a share of it
};
Rhythm rhythm_of(const Candidates& beats);

}  // namespace kardia::ecg
