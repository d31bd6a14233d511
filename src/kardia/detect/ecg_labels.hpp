// Tells normal beats from ventricular, premature and doubtful ones.
#pragma once
#include <string>

#include "kardia/detect/ecg_path.hpp"
#include "kardia/detect/ecg_shapes.hpp"

namespace kardia::ecg {

// The shape that is common, narrow and on time.
int normal_shape(const Shapes& shapes, const Candidates& beats, const Rhythm& rhythm);

// `fits` are those of the normal shape to each beat's sharp trace.
std::string label_beats(const Traces& traces, const Candidates& beats, const Rhythm& rhythm,
                        const Shape& normal, std::span<const Fit> fits);

}  // namespace kardia::ecg
