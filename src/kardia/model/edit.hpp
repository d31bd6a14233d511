// A correction that someone made to one recording.
#pragma once
#include "kardia/model/measure.hpp"
#include "kardia/text/text.hpp"

namespace kardia {

enum class EditAction { reject, keep, add_beat, delete_beat, drop_trial, exclude };

// In the order of the enumerators.
inline Strings edit_action_names() {
  return {"reject", "keep", "add_beat", "delete_beat", "drop_trial", "exclude"};
}

// How near an edit must come to the beat or the event that it means.
inline constexpr double edit_reach_s = 0.05;

struct Edit {
  EditAction action = EditAction::reject;
  double start_s = no_value, end_s = no_value;
  std::string note;
  std::string file;
  std::size_t line = 0;

  std::string action_name() const { return edit_action_names().at(static_cast<std::size_t>(action)); }
  std::string place() const { return file + ": line " + std::to_string(line); }
  // For the notes of what it leaves empty.
  std::string reason(const std::string& what) const { return note.empty() ? what : what + " (" + note + ")"; }
};

}  // namespace kardia
