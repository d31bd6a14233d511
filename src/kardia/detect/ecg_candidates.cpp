#include "kardia/detect/ecg_candidates.hpp"

namespace kardia::ecg {
namespace {

// A cell is about as long as a complex, and nearly every group of cells holds a beat.
constexpr int cell_samples = 2 * lanes, group_cells = 12;
constexpr int noise_cells = 15, level_groups = 7;
// In a pause the level would sink to the noise, so it stays above this share of the block's.
constexpr float least_level = 0.15F;
constexpr float least_height = 0.06F, least_contrast = 1.5F;
// Far below the block's usual swing, which is 1: only rounding is left.
constexpr float silence = 1e-4F;

struct Cells {
  Floats least, most;
  std::vector<unsigned> peaks;  // a bit for each sample
};

Cells survey(const Floats& envelope) {
  const int count = (count_of(envelope) - 2 * padding + cell_samples - 1) / cell_samples;
  Cells cells{Floats(count), Floats(count), std::vector<unsigned>(count)};
  vectorised([&] {
    using Bits = int __attribute__((vector_size(sizeof(Lanes))));
    for (int cell = 0; cell < count; ++cell) {
      Lanes here[2], before, after;
      Bits peaks{};
      for (int half = 0; half < 2; ++half) {
        const float* from = &envelope[padding + cell * cell_samples + half * lanes];
        load(here[half], from);
        load(before, from - 1);
        load(after, from + 1);
        peaks |= (here[half] > before) & (here[half] >= after) &
                 (Bits{1, 2, 4, 8, 16, 32, 64, 128} << (half * lanes));
      }
      cells.least[cell] = least_of(here[0] < here[1] ? here[0] : here[1]);
      cells.most[cell] = most_of(here[0] > here[1] ? here[0] : here[1]);
      auto bits = __builtin_shufflevector(peaks, peaks, 0, 1, 2, 3) |
                  __builtin_shufflevector(peaks, peaks, 4, 5, 6, 7);
      bits |= __builtin_shufflevector(bits, bits, 2, 3, 2, 3);
      cells.peaks[cell] = bits[0] | bits[1];
    }
  });
  return cells;
}

Floats group_levels(const Floats& most) {
  Floats tops((most.size() + group_cells - 1) / group_cells);
  for (int cell = 0; cell < count_of(most); ++cell)
    tops[cell / group_cells] = std::max(tops[cell / group_cells], most[cell]);
  Floats levels = running_rank<level_groups>(tops);
  std::erase_if(tops, [](float top) { return top < silence; });
  const float least = std::max(silence, least_level * value_at_share(tops, 0.5F));
  for (float& level : levels) level = std::max(level, least);
  return levels;
}

}  // namespace

Candidates find_candidates(const Traces& traces) {
  const Cells cells = survey(traces.envelope);
  const Floats noise = running_rank<noise_cells>(cells.least), levels = group_levels(cells.most);
  // Only the cells with a peak that may count are listed, since a branch for each would be taken at random.
  std::vector<int> notable(noise.size() + 1);
  int count = 0;
  const auto threshold = [&](int cell) {
    return std::max(least_height * levels[cell / group_cells], least_contrast * noise[cell]);
  };
  for (int cell = 0; cell < count_of(noise); ++cell) {
    notable[count] = cell;
    count += static_cast<int>(cells.peaks[cell] != 0) & static_cast<int>(cells.most[cell] > threshold(cell));
  }
  Candidates candidates;
  candidates.reserve(count + count / 4);
  auto fault = traces.faults.begin();
  for (const int cell : std::span(notable).first(count)) {
    for (unsigned peaks = cells.peaks[cell]; peaks != 0; peaks &= peaks - 1) {
      const int at = padding + cell * cell_samples + std::countr_zero(peaks);
      while (fault != traces.faults.end() && fault->end <= at) ++fault;
      if (at >= traces.end() || (fault != traces.faults.end() && fault->start <= at)) continue;
      if (traces.envelope[at] > threshold(cell))
        candidates.push_back(
            {at, traces.envelope[at], levels[cell / group_cells], std::max(noise[cell], silence)});
    }
  }
  return candidates;
}

}  // namespace kardia::ecg
