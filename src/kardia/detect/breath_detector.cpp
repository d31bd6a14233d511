#include "kardia/detect/breath_waves.hpp"
#include "kardia/detect/detection.hpp"

namespace kardia::breath {
namespace {

// A belt may rest at the end of its range for much of a breath, so only a long rest counts as flat.
constexpr slow::Reading reading{
    .least_rate_hz = 16, .core_s = 480, .margin_s = 120, .bridge_s = 0.6, .flat_s = 12};
constexpr double lowest_rate_hz = 1, highest_rate_hz = 1e9;

// How many times faster than a human it breathes.
double pace_of(Species species) {
  constexpr double paces[] = {1, 2, 4, 6, 10, 1.8, 2.6};
  return paces[static_cast<std::size_t>(species)];
}

void add_block(const slow::Block& block, DetectedBreaths& result, double& doubted) {
  const Found found = block.is_blank || block.is_switch ? Found{{}, {block.core}} : find_breaths(block);
  doubted += real(found.doubted);
  slow::add_within_core(block, found.noise, result.unusable);
  slow::add_within_core(block, block.holes, result.unusable);
  for (const Breath& one : found.breaths) {
    if (one.exhale_s < block.core.start_s || one.exhale_s >= block.core.end_s) continue;
    if (one.inhale_s < one.exhale_s &&
        (result.breaths.empty() || one.inhale_s > result.breaths.back().exhale_s))
      result.breaths.push_back(one);
  }
}

DetectedBreaths detect(SampleStream& samples, double rate_hz, Species species) {
  constexpr std::size_t fewest_breaths = 3;
  constexpr double least_share = 0.25;  // in a long stretch of noise, some waves are alike by chance
  constexpr double shortest_s = 5;
  const double pace = pace_of(species);
  DetectedBreaths result;
  if (!(rate_hz / pace >= lowest_rate_hz && rate_hz <= highest_rate_hz)) {
    result.problem = "its sampling rate does not suit breathing";
    return result;
  }
  slow::BlockReader reader(samples, rate_hz / pace, reading);
  double doubted = 0;
  bool is_blank = true;
  while (const std::optional<slow::Block> block = reader.next()) {
    is_blank = is_blank && block->is_blank;
    add_block(*block, result, doubted);
  }
  result.unusable = slow::merged(std::move(result.unusable));
  std::erase_if(result.breaths, [&](const Breath& one) {
    return slow::overlaps(result.unusable, {one.inhale_s, one.exhale_s});
  });
  if (result.breaths.size() < fewest_breaths || real(result.breaths.size()) < least_share * doubted) {
    result = {};
    if (reader.duration_s() > 0) result.unusable.push_back({0, reader.duration_s()});
    result.problem = reader.duration_s() < shortest_s ? "it is too short"
                     : is_blank                       ? "it is flat"
                                                      : "it has no repeating breaths";
  }
  for (Breath& one : result.breaths) one = {one.inhale_s / pace, one.exhale_s / pace};
  for (Stretch& stretch : result.unusable) stretch = {stretch.start_s / pace, stretch.end_s / pace};
  return result;
}

}  // namespace
}  // namespace kardia::breath

namespace kardia {

DetectedBreaths detect_breaths(SampleStream& samples, double rate_hz, Species species) {
  return breath::detect(samples, rate_hz, species);
}

}  // namespace kardia
