// Refusals that know what a file holds in place of beats, which `inspect` and `init` go by.
#pragma once
#include "kardia/text/error.hpp"

namespace kardia {

class EventsNotBeats : public Error {
 public:
  using Error::Error;
};

// Such as heart rate or a waveform, whose times are no onsets either.
class OtherContent : public Error {
 public:
  using Error::Error;
};

// The times of a table start again at a row, as they do where a second recording follows.
class TimeStartsAgain : public OtherContent {
 public:
  TimeStartsAgain(const std::string& message, std::size_t row) : OtherContent(message), row_(row) {}
  std::size_t row() const { return row_; }

 private:
  std::size_t row_;
};

}  // namespace kardia
