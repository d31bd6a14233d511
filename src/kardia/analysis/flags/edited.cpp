// A recording with edits or overrides.
#include "kardia/analysis/flag_kind.hpp"

namespace kardia {
namespace {

std::optional<Flag> flag_edited(const RecordingPlan& plan) {
  if (plan.edits.empty() && plan.overrides.empty()) return std::nullopt;
  Strings parts = plan.overrides;
  for (const std::string& action : edit_action_names()) {
    const auto count = std::count_if(plan.edits.begin(), plan.edits.end(),
                                     [&](const Edit& edit) { return edit.action_name() == action; });
    if (count > 0) parts.push_back(fmt::format("{} × {}", count, action));
  }
  const auto timed = std::find_if(plan.edits.begin(), plan.edits.end(),
                                  [](const Edit& edit) { return std::isfinite(edit.start_s); });
  std::optional<Stretch> place;
  if (timed != plan.edits.end())
    place = Stretch{timed->start_s, std::isfinite(timed->end_s) ? timed->end_s : timed->start_s};
  return Flag{
      .value = real(plan.edits.size() + plan.overrides.size()), .note = join(parts, "; "), .place = place};
}

}  // namespace

FlagKind edited_flag() {
  return {
      .concern = {.name = "edited",
                  .title = "Corrected recordings",
                  .meaning = "Edits or overrides apply. Nothing needs doing: they are listed for the record.",
                  .place = "the first edit that has a time"},
      .of_plan = flag_edited};
}

}  // namespace kardia
