// The fitted break point of F(n) (Perakakis 2009).
#include "kardia/dfa/box_range.hpp"
#include "kardia/dfa/exponents.hpp"
#include "kardia/dfa/families.hpp"

namespace kardia {
namespace {

struct BreakPointSettings {
  BoxRange range{.low = 4, .high = 64};
};

constexpr MeasureInfo break_beats{"break_beats", "Break point", "beats",
                                  "The box size at which two joined lines fit log F best."};
constexpr MeasureInfo alpha_before_break{"alpha_before_break", "α before the break", "",
                                         "Slope of the line up to it."};
constexpr MeasureInfo alpha_after_break{"alpha_after_break", "α after the break", "",
                                        "Slope of the line from it on."};
constexpr std::size_t sizes_beside_joint = 3;

struct JoinedLines {
  Value joint, before, after;
  double explained = -1;  // of the variance of y
};

// A regression of y on the parts of x below and above the joint.
JoinedLines fit_at_joint(NumberSpan x, NumberSpan y, std::size_t joint) {
  Numbers below(x.size());
  Numbers above(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) (i < joint ? below : above)[i] = x[i] - x[joint];
  const double shared = covariance(below, above);
  const double below_y = covariance(below, y);
  const double above_y = covariance(above, y);
  const double determinant = variance(below) * variance(above) - square(shared);
  const double before = (below_y * variance(above) - above_y * shared) / determinant;
  const double after = (above_y * variance(below) - below_y * shared) / determinant;
  return {.before = before, .after = after, .explained = before * below_y + after * above_y};
}

JoinedLines best_joined_lines(const DfaInput& input, const BoxRange& wanted) {
  const auto none = [](const Value& reason) {
    return JoinedLines{.joint = reason, .before = reason, .after = reason};
  };
  const auto [sizes, problem] =
      resolve_range(wanted, input.series.size(), input.settings, break_beats.name, "dfa.break_point.range");
  if (sizes.empty()) return none(missing("{}", problem));
  if (sizes.size() <= 2 * sizes_beside_joint)
    return none(missing("it needs 7 box sizes; widen dfa.break_point.range"));
  Numbers y = fluctuation(input.series.length_ms, sizes, input.settings.boxes, input.settings.order);
  if (const Value slope = fit_exponent(sizes, y).slope; !slope.known()) return none(slope);
  for (double& value : y) value = std::log(value);
  const Numbers x = logs_of(sizes);
  JoinedLines best;
  for (std::size_t joint = sizes_beside_joint; joint + sizes_beside_joint < sizes.size(); ++joint) {
    const JoinedLines lines = fit_at_joint(x, y, joint);
    if (lines.explained <= best.explained) continue;
    best = lines;
    const bool is_at_edge = joint == sizes_beside_joint || joint + sizes_beside_joint + 1 == sizes.size();
    best.joint = {real(sizes[joint]),
                  is_at_edge ? "the break lies at the edge of the sizes that were tried" : ""};
  }
  return best;
}

void add_break_point(const DfaInput& input, const BreakPointSettings& settings, EpochResult& result) {
  const JoinedLines lines = best_joined_lines(input, settings.range);
  result.add(break_beats, lines.joint);
  result.add(alpha_before_break, lines.before);
  result.add(alpha_after_break, lines.after);
}

void describe_break_point(const BreakPointSettings& settings, MethodsText& text) {
  text.say("The break point of F(n) was the joint of the two lines that fitted log F best over {}.",
           box_range_phrase(settings.range));
}

void check_break_point(const BreakPointSettings& settings, const DfaSettings& dfa,
                       const SettingsCheck& context) {
  check_box_range("dfa.break_point.range", settings.range, dfa, context.problems);
}

}  // namespace

DfaFamily break_point_family() {
  using S = BreakPointSettings;
  return SwitchedDfaFamily<S>{
      .key = "break_point",
      .help = "The box size at which F(n) bends, and the exponents on either side.",
      .settings = {codec::field("range", &S::range, declare_box_range(), "The box sizes that are fitted.")},
      .measure = add_break_point,
      .describe = describe_break_point,
      .check = check_break_point};
}

}  // namespace kardia
