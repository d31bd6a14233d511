// An unused event code that may be a slip for a used one.
#include "kardia/analysis/flag_kind.hpp"

namespace kardia {
namespace {

std::optional<Flag> flag_similar_codes(const LoadedRecording& loaded, const Protocol& protocol) {
  const auto twins = similar_codes(loaded.events, wanted_codes(protocol));
  if (twins.empty()) return std::nullopt;
  Strings pairs;
  for (const auto& [code, twin] : twins) pairs.push_back(quote(code) + " beside " + quote(twin));
  const auto first = std::find_if(loaded.events.begin(), loaded.events.end(),
                                  [&](const Event& event) { return event.code == twins.begin()->first; });
  return Flag{
      .value = real(pairs.size()),
      .note = fmt::format(
          "an unused code nearly equals a used one: {}; if they mean the same, correct it or list both",
          join(pairs, ", ")),
      .place = Stretch{first->onset_s, first->onset_s}};
}

}  // namespace

FlagKind similar_codes_flag() {
  return {
      .concern = {.name = "similar_codes",
                  .title = "Similar event codes",
                  .meaning =
                      "A code that is not used nearly equals one that is. Correct the code, or list both.",
                  .gravity = 50,
                  .place = "the first event with the unused code"},
      .of_recording = flag_similar_codes};
}

}  // namespace kardia
