#include "kardia/input/signals/detector_feed.hpp"

#include <cmath>

#include "kardia/numeric/summary.hpp"

namespace kardia {

DetectorFeed::DetectorFeed(const Channel& channel, double most_s)
    : channel_(channel),
      values_(channel.open()),
      most_(static_cast<std::size_t>(std::min(most_s * channel.rate_hz, 1e15))) {
  const auto stand_in = static_cast<std::size_t>(std::min(channel.rate_hz, 1e5)) + 1;  // a second
  std::size_t pauses = 0;
  for (const Segment& segment : channel.segments) {
    pauses += fed_starts_.empty() || segment.is_seamless ? 0 : 1;
    fed_starts_.push_back(segment.first_sample + pauses * stand_in);
  }
}

std::size_t DetectorFeed::read(std::span<float> out) {
  out = out.first(std::min(out.size(), most_ - fed_));
  std::size_t done = 0;
  while (done < out.size()) {
    const bool has_next = segment_ + 1 < fed_starts_.size();
    const std::size_t left = has_next ? channel_.segments[segment_ + 1].first_sample - taken_ : out.size();
    std::size_t count = 0;
    if (left == 0) {
      count = std::min(out.size() - done, fed_starts_[segment_ + 1] - fed_);
      std::fill_n(out.data() + done, count, std::nanf(""));
      if (fed_ + count == fed_starts_[segment_ + 1]) ++segment_;
    } else {
      if (pending_.empty()) pending_ = values_->next();
      if (pending_.empty()) break;
      count = std::min({out.size() - done, left, pending_.size()});
      // An amplifier's offset would cost a float its digits.
      for (std::size_t i = 0; i < count && !level_; ++i)
        if (std::isfinite(pending_[i])) level_ = pending_[i];
      const double level = level_.value_or(0);
      for (std::size_t i = 0; i < count; ++i) out[done + i] = static_cast<float>(pending_[i] - level);
      pending_ = pending_.subspan(count);
      taken_ += count;
    }
    done += count;
    fed_ += count;
  }
  return done;
}

double DetectorFeed::recording_time(double fed_s) const {
  if (fed_starts_.empty()) return fed_s;
  const double position = fed_s * channel_.rate_hz;
  const auto after = std::upper_bound(fed_starts_.begin() + 1, fed_starts_.end(), position,
                                      [](double at, std::size_t start) { return at < real(start); });
  const auto index = static_cast<std::size_t>(after - fed_starts_.begin()) - 1;
  const Segment& segment = channel_.segments[index];
  const std::size_t end =
      index + 1 < fed_starts_.size() ? channel_.segments[index + 1].first_sample : channel_.samples;
  return segment.start_s +
         std::min(position - real(fed_starts_[index]), real(end - segment.first_sample)) / segment.rate_hz;
}

std::vector<Stretch> DetectorFeed::pauses() const {
  std::vector<Stretch> found;
  for (std::size_t i = 1; i < channel_.segments.size(); ++i) {
    if (channel_.segments[i].is_seamless) continue;
    const Segment& before = channel_.segments[i - 1];
    const double next_s = channel_.segments[i].start_s;
    found.push_back(
        {std::min(next_s, before.start_s +
                              real(channel_.segments[i].first_sample - before.first_sample) / before.rate_hz),
         next_s});
  }
  return found;
}

}  // namespace kardia
