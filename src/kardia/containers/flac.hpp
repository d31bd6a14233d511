// The samples of a FLAC file, a block at a time.
#pragma once
#include "kardia/system/random_bytes.hpp"

namespace kardia {

class FlacReader {
 public:
  explicit FlacReader(const RandomBytes& file);
  FlacReader(const FlacReader&) = delete;
  FlacReader& operator=(const FlacReader&) = delete;
  ~FlacReader();

  // The next block of one channel. Empty at the end, and where the file was cut.
  std::span<const std::int32_t> next(std::size_t channel);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace kardia
