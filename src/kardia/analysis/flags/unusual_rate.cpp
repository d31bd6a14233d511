// A heart rate that is implausible, or far from the study's.
#include "kardia/analysis/flag_kind.hpp"

namespace kardia {
namespace {

std::optional<Flag> flag_rate(const EpochEvidence& found, std::any& /*memo*/) {
  const Protocol& protocol = found.protocol;
  const double bpm = 60 * found.all() / found.recorded_s;
  // Limits of the user's own say what this species can do.
  std::array<double, 2> usual_bpm = physiology_of(protocol.signal.heart).plausible_bpm;
  if (protocol.artifacts && protocol.artifacts->limits_ms != ArtifactSettings{}.limits_ms)
    usual_bpm = {std::max(20.0, 60000 / protocol.artifacts->limits_ms[1]),
                 60000 / protocol.artifacts->limits_ms[0]};
  if (!(bpm < usual_bpm[0] || bpm > usual_bpm[1])) return std::nullopt;
  return Flag{.value = bpm,
              .note = fmt::format("a mean rate of {:.0f} bpm lies outside {:.0f} to {:.0f}; check the unit "
                                  "of the file, and age_group or signal.species",
                                  bpm, usual_bpm[0], usual_bpm[1])};
}

// Far beyond the spread of the study, and by a factor that fitness or age hardly explains.
StudyFindings flag_odd_rates(const StudyEvidence& study) {
  Numbers logs;
  for (const Digest& digest : study.digests)
    if (digest.median_ms > 0) logs.push_back(std::log(digest.median_ms));
  if (logs.size() < 4) return {};
  const double centre = median(logs);
  for (double& value : logs) value = std::abs(value - centre);
  const double allowed = std::max(std::log(1.7), 3 * 1.4826 * median(logs));
  StudyFindings found;
  for (const Digest& digest : study.digests) {
    if (!(std::abs(std::log(digest.median_ms) - centre) > allowed)) continue;
    const double bpm = 60000 / digest.median_ms;
    found.emplace_back(
        digest.identity,
        Flag{.value = bpm,
             .note = fmt::format(
                 "its usual rate is {:.0f} bpm, and that of the study {:.0f}; check the unit of its file",
                 bpm, 60000 / std::exp(centre))});
  }
  return found;
}

}  // namespace

FlagKind unusual_rate_flag() {
  return {
      .concern = {.name = "unusual_rate",
                  .title = "Unusual heart rate",
                  .meaning = "The rate is implausible, or far from that of the study. Check the file's unit.",
                  .gravity = 60},
      .of_epoch = flag_rate,
      .of_study = flag_odd_rates};
}

}  // namespace kardia
