#include "kardia/dfa/box_range.hpp"

#include "kardia/settings/codec_custom.hpp"
#include "kardia/text/limits.hpp"
#include "kardia/text/methods_text.hpp"

namespace kardia {
namespace {

codec::Codec<BoxRange> range_high() {
  using namespace codec;
  return custom<BoxRange>(
      [](const Json& json, BoxRange& range, const Place& place) {
        if (!json.is_string()) return read_value(declare_box_size(), json, range.high, place);
        const std::string text = json.get<std::string>();
        const double percent =
            text.ends_with('%') ? parse_number(trim(text.substr(0, text.size() - 1))).value_or(0) : 0;
        if (place.expect(percent >= 0.001 && percent <= 25, json,
                         "a box size, or a share of the beats up to the limit of \"25%\""))
          range.high_percent = percent;
      },
      [](const BoxRange& range) {
        return range.high_percent ? Json(fmt::format("{}%", *range.high_percent)) : Json(range.high);
      },
      [] {
        return any_of({schema_of(declare_box_size()), {{"type", "string"}, {"pattern", "^[0-9.]+ ?%$"}}});
      });
}

}  // namespace

codec::Codec<std::size_t> declare_box_size() { return codec::whole(4, limits::beats); }
codec::Codec<double> declare_per_decade() { return codec::number(1, 1000); }

codec::Codec<BoxRange> declare_box_range() {
  using namespace codec;
  const auto full = object<BoxRange>({
      required(field("low", &BoxRange::low, declare_box_size(), "It is the smallest box, in beats.")),
      required(field("high", range_high(),
                     "It is the largest box, in beats or as a share of the epoch's beats, such as `10%`.")),
      field("per_decade", &BoxRange::per_decade, nullable(declare_per_decade()),
            "Use this many box sizes for each tenfold increase, evenly spaced in log n. By default, every "
            "whole size is used."),
  });
  return custom<BoxRange>(
      [=](const Json& json, BoxRange& range, const Place& place) {
        if (!place.expect(json.is_object() || (json.is_array() && json.size() == 2), json,
                          "[low, high] or an object"))
          return;
        read_value(full, json.is_array() ? Json{{"low", json[0]}, {"high", json[1]}} : json, range, place);
      },
      [=](const BoxRange& range) {
        return range.per_decade ? write_value(full, range)
                                : Json::array({range.low, write_value(range_high(), range)});
      },
      [=] {
        return any_of({{{"type", "array"},
                        {"items", Json::array({schema_of(declare_box_size()), schema_of(range_high())})},
                        {"minItems", 2},
                        {"maxItems", 2}},
                       schema_of(full)});
      });
}

void check_box_range(const std::string& place, const BoxRange& range, const DfaSettings& dfa,
                     Problems& problems) {
  const Rules rules{problems, place};
  rules.forbid(range.low < dfa.order + 2,
               fmt::format("must start at {} or more, for dfa.order {}", dfa.order + 2, dfa.order));
  rules.forbid(!range.high_percent && range.high <= range.low, "must go from a smaller box to a larger one");
  rules.forbid(
      !range.high_percent && !range.per_decade && range.high >= range.low + limits::box_sizes,
      fmt::format("has more than the limit of {} box sizes; give it a per_decade", limits::box_sizes));
}

std::string box_range_phrase(const BoxRange& range) {
  return fmt::format(
      "{} to {} beats{}", range.low,
      range.high_percent ? as_percent(*range.high_percent / 100) + " of the" : std::to_string(range.high),
      range.per_decade ? fmt::format(" ({} sizes a decade)", *range.per_decade) : "");
}

}  // namespace kardia
