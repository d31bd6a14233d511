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

}  // namespace kardia
