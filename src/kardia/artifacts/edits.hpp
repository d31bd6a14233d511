// Applies edits to a recording. None moves any other beat or event. One that matches nothing is an error.
#pragma once
#include <span>

#include "kardia/model/edit.hpp"
#include "kardia/model/recording.hpp"

namespace kardia {

// Deletes beats, and then adds beats. It comes before the artifact stage.
void edit_beats(Beats& beats, std::span<const Edit> edits);
// Rejects and keeps spans, in order. It comes after that stage, so it changes no verdict outside them.
void edit_verdicts(Beats& beats, std::span<const Edit> edits);
void drop_trials(std::vector<Event>& events, std::span<const Edit> edits);

}  // namespace kardia
