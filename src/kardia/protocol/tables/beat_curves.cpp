// The table of the mean change of the intervals around a kind of beat.
#include "kardia/protocol/protocol.hpp"
#include "kardia/protocol/table_kinds.hpp"
#include "kardia/text/methods_text.hpp"

namespace kardia {
namespace {

bool has_beat_curves(const Protocol& protocol) {
  return protocol.hrv &&
         (protocol.hrv->switches.contains("indices") || protocol.hrv->switches.contains("turbulence"));
}

void describe_beat_curves(const Protocol& protocol, MethodsText& text) {
  if (protocol.hrv->switches.contains("indices"))
    text.say("Intervals were averaged around decelerations and accelerations.");
  if (protocol.hrv->switches.contains("turbulence"))
    text.say("Intervals were averaged around ventricular premature beats.");
}

}  // namespace

TableKind beat_curves_table_kind() {
  return {.name = "beat_curves",
          .quantity = "value",
          .is_called_for = has_beat_curves,
          .keys = {"condition", "measure", "beat_offset"},
          .is_averaged = true,
          .curves = {"deceleration", "acceleration", "turbulence"},
          .curve_unit = "ms",
          .describe = describe_beat_curves};
}

}  // namespace kardia
