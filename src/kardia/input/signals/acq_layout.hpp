// Where the parts of a BIOPAC AcqKnowledge file lie.
#pragma once
#include "kardia/containers/byte_cursor.hpp"
#include "kardia/input/signals/raw_recording.hpp"

namespace kardia {

// The revisions at which the layout changed.
namespace acq_revision {
inline constexpr int v3_5 = 36, v3_7 = 38, v3_8 = 41, v4 = 61, v4_2 = 108, v4_2_late = 121, v4_3 = 124,
                     v4_4 = 128;
}

struct AcqChannel {
  std::string name, unit;
  std::size_t samples = 0;
  std::size_t divider = 1;  // it has a sample at each so many ticks
  SampleType type = SampleType::i16;
  double scale = 1, offset = 0;
};

struct AcqLayout {
  RandomBytes file;
  std::endian order = std::endian::little;
  int revision = 0;
  double tick_hz = 0;
  bool is_compressed = false;
  std::vector<AcqChannel> channels;
  std::size_t first_byte = 0;  // after the headers

  template <class Number>
  Number at(std::size_t offset) const {
    return ByteCursor(file.read(offset, sizeof(Number)), order).next<Number>();
  }
  // A length or a count.
  std::size_t size_at(std::size_t offset) const { return at<std::uint32_t>(offset); }
  std::size_t data_bytes() const;
  // In a file that is not compressed, the channels take turns at each tick, for as long as each lasts.
  std::size_t byte_of(std::size_t channel, std::size_t sample) const;
};

// None if the file is not in this format.
std::optional<AcqLayout> read_acq_layout(const SignalSource& source);

}  // namespace kardia
