#include "kardia/input/settings.hpp"

#include "kardia/input/roles.hpp"

namespace kardia {

TableOptions table_options(const BeatSettings& settings) {
  return {.decimal = settings.decimal,
          .sheet = settings.sheet,
          .section = "beats",
          .is_known_heading = is_known_heading};
}

TableOptions table_options(const EventSettings& settings) {
  return {.decimal = settings.decimal,
          .sheet = settings.sheet,
          .section = "events",
          .is_known_heading = is_known_heading};
}

}  // namespace kardia
