#include "kardia/input/signals/wfdb_samples.hpp"

#include "kardia/containers/bytes.hpp"
#include "kardia/containers/flac.hpp"
#include "kardia/model/measure.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

using StoredInts = std::vector<std::int32_t>;

// So many samples take so many bytes.
struct Packing {
  int format;
  std::size_t samples, bytes;
  int bits;
};

Packing packing_of(int format) {
  constexpr std::array<Packing, 13> packings{{{8, 1, 1, 32},
                                              {16, 1, 2, 16},
                                              {24, 1, 3, 24},
                                              {32, 1, 4, 32},
                                              {61, 1, 2, 16},
                                              {80, 1, 1, 8},
                                              {160, 1, 2, 16},
                                              {212, 2, 3, 12},
                                              {310, 3, 4, 10},
                                              {311, 3, 4, 10},
                                              {508, 0, 0, 8},
                                              {516, 0, 0, 16},
                                              {524, 0, 0, 24}}};
  for (const Packing& packing : packings)
    if (packing.format == format) return packing;
  fail("{} is no storage format of WFDB; correct the header", format);
}

std::int32_t signed_bits(std::uint32_t value, unsigned bits) {
  return static_cast<std::int32_t>(value << (32 - bits)) >> (32 - bits);
}

void unpack_samples(std::string_view bytes, const Packing& packing, StoredInts& out) {
  out.resize(bytes.size() / packing.bytes * packing.samples);
  const auto each = [&](const auto& unpack) {
    for (std::size_t group = 0; group < out.size() / packing.samples; ++group)
      unpack(bytes.data() + group * packing.bytes, out.data() + group * packing.samples);
  };
  using Out = std::int32_t*;
  switch (packing.format) {
    case 8:
      return each([](const char* at, Out to) { *to = (load<std::uint8_t>(at) ^ 0x80) - 0x80; });
    case 16:
      return each([](const char* at, Out to) { *to = load<std::int16_t>(at); });
    case 24:
      return each(
          [](const char* at, Out to) { *to = static_cast<std::int32_t>(load_sample(at, SampleType::i24)); });
    case 32:
      return each([](const char* at, Out to) { *to = load<std::int32_t>(at); });
    case 61:
      return each([](const char* at, Out to) { *to = load<std::int16_t>(at, std::endian::big); });
    case 80:
      return each([](const char* at, Out to) { *to = load<std::uint8_t>(at) - 128; });
    case 160:
      return each([](const char* at, Out to) { *to = load<std::uint16_t>(at) - 32768; });
    case 212:
      return each([](const char* at, Out to) {
        const std::uint32_t first = load<std::uint16_t>(at);
        to[0] = signed_bits(first, 12);
        to[1] = signed_bits((first >> 12U) << 8U | load<std::uint8_t>(at + 2), 12);
      });
    case 310:
      return each([](const char* at, Out to) {
        const auto word = load<std::uint32_t>(at);
        to[0] = signed_bits(word >> 1U, 10);
        to[1] = signed_bits(word >> 17U, 10);
        to[2] = signed_bits((word >> 11U & 31U) | (word >> 27U) << 5U, 10);
      });
    default:
      return each([](const char* at, Out to) {
        for (unsigned i = 0; i < 3; ++i) to[i] = signed_bits(load<std::uint32_t>(at) >> (10 * i), 10);
      });
  }
}

class WfdbStream : public ValueStream {
 public:
  WfdbStream(const RandomBytes& file, const WfdbSignal& signal, std::size_t frames)
      : file_(file),
        signal_(signal),
        packing_(packing_of(signal.format)),
        at_(signal.first_byte),
        left_(frames * signal.per_frame),
        to_skip_(signal.skew * signal.per_frame),
        level_(signal.first_value) {
    if (packing_.bytes > 0) return;
    flac_ = std::make_unique<FlacReader>(file);
    to_skip_ += signal.first_byte;  // which counts samples in a FLAC file
  }

  std::span<const double> next() override {
    while (left_ > 0) {
      if (flac_)
        convert(flac_->next(signal_.position));
      else
        convert(next_packed());
      // A skewed signal runs out before the others do.
      if (values_.empty()) values_.assign(std::min<std::size_t>(left_ + to_skip_, 4096), no_value);
      const std::size_t skipped = std::min(to_skip_, values_.size());
      const std::size_t count = std::min(left_, values_.size() - skipped);
      to_skip_ -= skipped;
      left_ -= count;
      if (count > 0) return NumberSpan(values_).subspan(skipped, count);
    }
    return {};
  }

 private:
  std::span<const std::int32_t> next_packed() {
    // Whole frames, and whole groups of samples.
    const std::size_t frames = packing_.samples * std::max<std::size_t>(1, 2048 / signal_.frame_samples);
    bytes_.resize(frames * signal_.frame_samples / packing_.samples * packing_.bytes);
    const std::size_t got = file_.read(at_, bytes_);
    at_ += got;
    std::fill(bytes_.begin() + static_cast<std::ptrdiff_t>(got), bytes_.end(), 0);
    unpack_samples(std::string_view(bytes_).substr(0, got + packing_.bytes - 1), packing_, stored_);
    const std::size_t whole = got * packing_.samples / packing_.bytes / signal_.frame_samples;
    for (std::size_t frame = 0; frame < whole && signal_.per_frame < signal_.frame_samples; ++frame)
      for (std::size_t i = 0; i < signal_.per_frame; ++i)
        stored_[frame * signal_.per_frame + i] = stored_[frame * signal_.frame_samples + signal_.within + i];
    return std::span(stored_).first(whole * signal_.per_frame);
  }

  void convert(std::span<const std::int32_t> stored) {
    values_.resize(stored.size());
    const double scale = 1 / signal_.gain;
    const double baseline = signal_.baseline;
    if (signal_.format == 8) {  // differences
      for (std::size_t i = 0; i < stored.size(); ++i) values_[i] = ((level_ += stored[i]) - baseline) * scale;
      return;
    }
    const auto invalid = static_cast<std::int32_t>(-(std::int64_t{1} << (packing_.bits - 1)));
    for (std::size_t i = 0; i < stored.size(); ++i) values_[i] = (stored[i] - baseline) * scale;
    if (std::count(stored.begin(), stored.end(), invalid) == 0) return;
    for (std::size_t i = 0; i < stored.size(); ++i)
      if (stored[i] == invalid) values_[i] = no_value;
  }

  RandomBytes file_;
  WfdbSignal signal_;
  Packing packing_;
  std::size_t at_, left_, to_skip_;
  double level_;
  std::unique_ptr<FlacReader> flac_;
  std::string bytes_;
  StoredInts stored_;
  Numbers values_;
};

}  // namespace

std::size_t wfdb_frames(const RandomBytes& file, const WfdbSignal& signal) {
  const Packing packing = packing_of(signal.format);
  if (packing.bytes > 0)
    return (file.size() - std::min(file.size(), signal.first_byte)) * packing.samples / packing.bytes /
           signal.frame_samples;
  // A FLAC file's own count may be missing or wrong, so it is decoded.
  FlacReader flac(file);
  std::size_t samples = 0;
  while (const std::size_t count = flac.next(signal.position).size()) samples += count;
  return (samples - std::min(samples, signal.first_byte)) / signal.per_frame;
}

std::unique_ptr<ValueStream> open_wfdb_signal(const RandomBytes& file, const WfdbSignal& signal,
                                              std::size_t frames) {
  return std::make_unique<WfdbStream>(file, signal, frames);
}

}  // namespace kardia
