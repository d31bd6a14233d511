// Channels in binary files whose records all have one layout.
#pragma once
#include "kardia/containers/bytes.hpp"
#include "kardia/input/signals/raw_recording.hpp"

namespace kardia {

// Each record holds `count` samples of the channel, from byte `within` of the record on.
struct RecordLayout {
  std::size_t first_byte = 0, record_bytes = 0, records = 0;
  std::size_t within = 0, count = 1;
  SampleType type = SampleType::i16;
  std::endian order = std::endian::little;
  double scale = 1, offset = 0;
  std::optional<double> invalid;  // the stored value that stands for no sample
};

// The records lie within the file.
Channel record_channel(std::string name, double rate_hz, const RandomBytes& file, const RecordLayout& layout);

}  // namespace kardia
