#include "kardia/time/stamp_fit.hpp"

#include <cmath>
#include <numeric>

#include "kardia/text/error.hpp"
#include "kardia/time/arrivals.hpp"

namespace kardia {
namespace {

using Blocks = std::span<const StampBlock>;

constexpr std::size_t most_blocks = 10'000'000;
constexpr double most_rate_error = 0.03;  // of a device, against the rate that it states
constexpr double most_rate_drift = 1e-3;  // of a device, against its own mean rate
constexpr double window_s = 3;            // long enough to hold a prompt packet
constexpr double stall_s = 0.5;           // a packet that is later than this says nothing of the clock
constexpr double least_fitted_s = 5;      // a few bursts say nothing of the rate

// Each block's promptest sample, under one step between samples.
struct Lags {
  Numbers elapsed_s, lag_s;

  Lags(Blocks blocks, double step_s) {
    for (const StampBlock& block : blocks) {
      elapsed_s.push_back(block.prompt_sample * step_s);
      lag_s.push_back(block.prompt_s - blocks[0].first_s - elapsed_s.back());
    }
  }
  Indices promptest_of_each_window() const {
    Indices promptest;
    for (std::size_t i = 0; i < lag_s.size(); ++i) {
      if (i == 0 || std::floor(elapsed_s[i] / window_s) != std::floor(elapsed_s[i - 1] / window_s))
        promptest.push_back(i);
      else if (lag_s[i] < lag_s[promptest.back()])
        promptest.back() = i;
    }
    return promptest;
  }
  Numbers slopes(const Indices& points) const {
    Numbers found;
    for (std::size_t i = 1; i < points.size(); ++i)
      found.push_back((lag_s[points[i]] - lag_s[points[i - 1]]) /
                      (elapsed_s[points[i]] - elapsed_s[points[i - 1]]));
    return found;
  }
  // How much the promptest arrival varies from window to window.
  double noise_s() const {
    Numbers changes;
    const Indices points = promptest_of_each_window();
    for (std::size_t i = 1; i < points.size(); ++i)
      changes.push_back(std::abs(lag_s[points[i]] - lag_s[points[i - 1]]));
    std::sort(changes.begin(), changes.end());
    // The lower quartile, since stalls and losses may fill most windows.
    return changes.empty() ? 0 : 2 * quantile_of_sorted(changes, 0.25);
  }
};

// The expected step wins wherever a fair part of the stamps bears it out, since packets that catch up keep a
// steady pace too.
double first_step_s(Blocks blocks, double expected_s) {
  const Lags lags(blocks, expected_s);
  Numbers slopes = lags.slopes(lags.promptest_of_each_window());
  const std::size_t others =
      std::erase_if(slopes, [](double slope) { return std::abs(slope) > most_rate_error; });
  if (others > 4 * slopes.size()) {
    Indices all(blocks.size());
    std::iota(all.begin(), all.end(), 0);
    slopes = lags.slopes(all);
  }
  const double slope = slopes.size() < 3 ? 0 : median(slopes);
  return expected_s * (slope > -1 ? 1 + slope : 1);
}

struct Loss {
  std::size_t block;  // the first after it
  double length_s;
};

std::vector<Loss> find_losses(const Lags& lags, double least_s, double drift) {
  const Arrivals arrivals(lags.elapsed_s, lags.lag_s, drift);
  const double needed_s = least_s + 4 * lags.noise_s();
  std::vector<Loss> losses;
  for (std::size_t i = 1, first = 0; i < lags.lag_s.size(); ++i) {
    if (arrivals.lasting_rise_s(i, lags.lag_s[i - 1]) <= needed_s) continue;
    // One stamp that is too early must not make all that follow seem late.
    double usual_s = i - 1 == first ? -HUGE_VAL : HUGE_VAL;
    for (std::size_t k = i - 1;
         k-- > first && (usual_s == HUGE_VAL || lags.elapsed_s[i] - lags.elapsed_s[k] < window_s);)
      usual_s = std::min(usual_s, lags.lag_s[k]);
    const double rise_s = arrivals.lasting_rise_s(i, std::max(lags.lag_s[i - 1], usual_s));
    if (rise_s <= needed_s) continue;
    // The last packets before a pause have no later ones to show that they were merely late.
    while (rise_s > 1 && !losses.empty() && losses.back().length_s < 1 &&
           lags.elapsed_s[i] - lags.elapsed_s[losses.back().block] < 1)
      losses.pop_back();
    losses.push_back({first = i, rise_s});
  }
  while (!losses.empty() && losses.back().length_s < 1 &&
         lags.elapsed_s.back() - lags.elapsed_s[losses.back().block] < 1)
    losses.pop_back();
  return losses;
}

// The blocks between two losses.
struct Piece {
  Blocks blocks;
  RunningLine line;  // through those that came in time
  double longest_delay_s = 0, last_delay_s = 0;

  Piece(Blocks own, double step_s, double drift) : blocks(own) {
    const Lags lags(blocks, step_s);
    const Numbers delays_s = Arrivals(lags.elapsed_s, lags.lag_s, drift).delays_s();
    for (std::size_t i = 0; i < blocks.size(); ++i)
      if (delays_s[i] <= stall_s) line.merge(blocks[i].line);
    longest_delay_s = extremes(delays_s).second;
    last_delay_s = delays_s.back();
  }
};

std::vector<Piece> cut_at(const std::vector<Loss>& losses, Blocks blocks, double step_s, double drift) {
  std::vector<Piece> pieces;
  for (std::size_t i = 0; i <= losses.size(); ++i) {
    const std::size_t first = i == 0 ? 0 : losses[i - 1].block;
    pieces.emplace_back(blocks.subspan(first, (i < losses.size() ? losses[i].block : blocks.size()) - first),
                        step_s, drift);
  }
  return pieces;
}

// A recording may end before its packets have caught up. Their lag then rises and falls, and never settles.
std::vector<Piece> find_pieces(Blocks blocks, double step_s, double least_loss_s, double drift) {
  std::vector<Loss> losses = find_losses(Lags(blocks, step_s), least_loss_s, drift);
  std::vector<Piece> pieces = cut_at(losses, blocks, step_s, drift);
  const Piece& last = pieces.back();
  if (last.longest_delay_s < 1 || last.line.weight * step_s > 15) return pieces;
  std::size_t kept = losses.size();
  while (kept > 0 && pieces[kept].line.weight * step_s <= 15 &&
         (kept == losses.size() ? losses[kept - 1].length_s < 10 * last.longest_delay_s
                                : losses[kept - 1].length_s < 5))
    --kept;
  losses.resize(kept);
  return cut_at(losses, blocks, step_s, drift);
}

double common_step_s(const std::vector<Piece>& pieces, double otherwise_s) {
  RunningLine within;
  for (const Piece& piece : pieces) {
    if (piece.line.weight * otherwise_s < least_fitted_s) continue;
    within.squares_x += piece.line.squares_x;
    within.products += piece.line.products;
  }
  return within.products > 0 ? within.slope(otherwise_s) : otherwise_s;
}

StampedRun as_run(const Piece& piece, double common_step_s, Numbers& earliness_s) {
  RunningLine line = piece.line;
  // A short run knows the rate less well than all of them together.
  if (line.weight * common_step_s < 60 || line.products <= 0) line.squares_x = 0;
  const StampBlock& first = piece.blocks.front();
  const StampBlock& last = piece.blocks.back();
  StampedRun run{.first_sample = first.first_sample,
                 .samples = last.first_sample + last.samples - first.first_sample,
                 .start_s = line.at(real(first.first_sample), common_step_s),
                 .step_s = line.slope(common_step_s),
                 .first_stamp_s = first.first_s,
                 .last_stamp_s = last.last_s};
  for (const StampBlock& block : piece.blocks) {
    const double early_s = line.at(block.prompt_sample, common_step_s) - block.prompt_s;
    const double first_error_s = block.first_s - line.at(real(block.first_sample), common_step_s);
    run.worst_error_s = std::max({run.worst_error_s, std::abs(early_s), std::abs(first_error_s)});
    if (early_s > -stall_s) earliness_s.push_back(early_s);
  }
  return run;
}

Strings notes_on_stalls(const std::vector<Piece>& pieces) {
  Strings notes;
  double longest_s = 0;
  for (const Piece& piece : pieces) longest_s = std::max(longest_s, piece.longest_delay_s);
  if (longest_s > 1)
    notes.push_back(fmt::format(
        "its packets arrived up to {:.1f} s late, and their samples were put where the steady rate has them",
        longest_s));
  if (pieces.back().last_delay_s > 1)
    notes.push_back(
        fmt::format("it ends before its packets had caught up; if some were lost instead, its last beats lie "
                    "up to {:.1f} s early",
                    pieces.back().last_delay_s));
  return notes;
}

// On a congested link few packets come in time, so the stamps say less of the rate than the device does. None
// if they stray too far from it for delays.
std::optional<FittedStamps> at_stated_step(Blocks blocks, double step_s) {
  constexpr double least_loss_s = 5;
  constexpr double most_delay_s = 20;
  FittedStamps fitted{.step_s = step_s};
  double longest_delay_s = 0;
  for (const Piece& piece : cut_at(find_losses(Lags(blocks, step_s), least_loss_s, most_rate_drift), blocks,
                                   step_s, most_rate_drift)) {
    const StampBlock& first = piece.blocks.front();
    const StampBlock& last = piece.blocks.back();
    const auto [least_s, most_s] = extremes(Lags(piece.blocks, step_s).lag_s);
    fitted.runs.push_back({.first_sample = first.first_sample,
                           .samples = last.first_sample + last.samples - first.first_sample,
                           .start_s = first.first_s + least_s + real(first.first_sample) * step_s,
                           .step_s = step_s,
                           .first_stamp_s = first.first_s,
                           .last_stamp_s = last.last_s,
                           .worst_error_s = most_s - least_s});
    longest_delay_s = std::max(longest_delay_s, most_s - least_s);
  }
  if (longest_delay_s > most_delay_s) return std::nullopt;
  fitted.notes.push_back(fmt::format(
      "most of its packets arrived late, by up to {0:.1f} s, so its samples were timed by the stated "
      "rate alone; if some were lost instead, its beats lie up to {0:.1f} s early",
      longest_delay_s));
  return fitted;
}

}  // namespace

void StampFit::add(double stamp_s, std::size_t place) {
  const double sample = real(samples_);
  const double jump_s = blocks_.empty() ? 0 : stamp_s - blocks_.back().last_s;
  if (blocks_.empty() || jump_s > step_s_ + least_loss_s_ || jump_s < -least_loss_s_ ||
      real(blocks_.back().samples) * step_s_ >= 1) {
    if (blocks_.size() == most_blocks) fail("its time stamps are too uneven for a sampled signal");
    blocks_.push_back({.first_sample = samples_,
                       .place = place,
                       .first_s = stamp_s,
                       .prompt_sample = sample,
                       .prompt_s = stamp_s});
  }
  StampBlock& block = blocks_.back();
  if (stamp_s - block.prompt_s < (sample - block.prompt_sample) * step_s_)
    std::tie(block.prompt_sample, block.prompt_s) = std::pair(sample, stamp_s);
  block.last_s = stamp_s;
  block.line.add(sample, stamp_s);
  ++block.samples;
  ++samples_;
}

void StampFit::shift(const std::function<double(double, std::size_t)>& offset_s) {
  for (StampBlock& block : blocks_) {
    const double by_s = offset_s(block.line.mean_y, block.place);
    for (double* time_s : {&block.first_s, &block.last_s, &block.prompt_s, &block.line.mean_y})
      *time_s += by_s;
  }
}

// A block whose stamps are far off, between two that agree, keeps its samples and is no evidence.
void StampFit::drop_wild_stamps() {
  constexpr double backwards_s = 2;
  std::size_t kept = 0;
  for (std::size_t i = 1; i < blocks_.size(); ++i) {
    StampBlock& before = blocks_[kept];
    const bool is_last = i + 1 == blocks_.size();
    const bool goes_back = blocks_[i].first_s < before.last_s - backwards_s;
    const bool is_alone = is_last
                              ? goes_back
                              : blocks_[i + 1].first_s >= before.last_s - backwards_s &&
                                    (goes_back || blocks_[i + 1].first_s < blocks_[i].last_s - backwards_s);
    if (is_alone)
      before.samples += blocks_[i].samples;
    else if (goes_back)
      fail("its time goes backwards at sample {}, and nothing in the file explains that",
           blocks_[i].first_sample + 1);
    else
      blocks_[++kept] = blocks_[i];
  }
  blocks_.resize(kept + 1);
}

FittedStamps StampFit::finish() {
  if (blocks_.empty()) return {.step_s = step_s_};
  drop_wild_stamps();
  double step_s = first_step_s(blocks_, step_s_);
  std::vector<Piece> pieces;
  // The first rounds allow for a step that is not yet well known.
  for (const double drift : {10 * most_rate_drift, 3 * most_rate_drift, most_rate_drift}) {
    pieces = find_pieces(blocks_, step_s, least_loss_s_, drift);
    step_s = common_step_s(pieces, step_s);
  }
  FittedStamps fitted{.step_s = step_s, .notes = notes_on_stalls(pieces)};
  Numbers earliness_s;
  double in_time = 0;
  double longest_delay_s = 0;
  for (const Piece& piece : pieces) {
    fitted.runs.push_back(as_run(piece, step_s, earliness_s));
    in_time += piece.line.weight;
    longest_delay_s = std::max(longest_delay_s, piece.longest_delay_s);
  }
  if (is_step_stated_ && in_time < 0.5 * real(samples_))
    if (auto stated = at_stated_step(blocks_, step_s_)) return std::move(*stated);
  // No device holds back minutes of samples.
  if (in_time < 0.2 * real(samples_) || longest_delay_s > 120)
    fail(
        "its time stamps keep no steady rate, so its samples cannot be timed; give each part that has one "
        "rate a file of its own");
  fitted.late_s = earliness_s.empty() ? 0 : median(earliness_s);
  return fitted;
}

}  // namespace kardia
