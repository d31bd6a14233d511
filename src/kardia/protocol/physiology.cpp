#include "kardia/protocol/physiology.hpp"

#include "kardia/protocol/json.hpp"

namespace kardia {
namespace {

// The settings of a stage as an object, or none if it is off.
Json* stage_in(Json& parent, const char* key, bool is_on_by_default) {
  if (parent.contains(key) ? parent[key] == true : is_on_by_default) parent[key] = Json::object();
  return parent.contains(key) && parent[key].is_object() ? &parent[key] : nullptr;
}

}  // namespace

// The bands of the dog, the rabbit and the mouse are PhysioZoo's.
const Physiology& physiology_of(Species heart) {
  static const std::array<Physiology, 7> all{{
      // clang-format off
      // limits      plausible    VLF              LF              HF              RSA             resampling
      {{200, 3000}, {35, 200},   {0, 0.04},       {0.04, 0.15},   {0.15, 0.4},    {0.12, 0.4},    2},   // adult
      {{250, 1200}, {50, 240},   {0.0033, 0.067}, {0.067, 0.235}, {0.235, 0.877}, {0.235, 0.877}, 4},   // dog
      {{140, 580},  {103, 429},  {0.0033, 0.088}, {0.088, 0.341}, {0.341, 1.155}, {0.341, 1.155}, 8},   // rabbit
      {{80, 400},   {150, 750},  {0, 0.2},        {0.2, 0.75},    {0.75, 2.5},    {0.75, 2.5},    10},  // rat
      {{50, 240},   {250, 1200}, {0.0056, 0.152}, {0.152, 1.24},  {1.24, 5},      {1.24, 5},      20},  // mouse
      {{200, 3000}, {50, 210},   {0, 0.04},       {0.04, 0.15},   {0.24, 1.04},   {0.24, 1.04},   4},   // child
      {{200, 3000}, {70, 230},   {0, 0.04},       {0.04, 0.15},   {0.3, 1.3},     {0.3, 1.3},     4},   // infant
      // clang-format on
  }};
  return all.at(static_cast<std::size_t>(heart));
}

Species heart_of(Species species, AgeGroup age) {
  if (species != Species::human || age == AgeGroup::adult) return species;
  return age == AgeGroup::child ? Species::child : Species::infant;
}

void add_usual_bands(Species heart, Json& protocol) {
  const Physiology& usual = physiology_of(heart);
  Json* hrv = stage_in(protocol, "hrv", /*is_on_by_default=*/true);
  if (hrv == nullptr) return;
  if (Json* rsa = stage_in(*hrv, "rsa", /*is_on_by_default=*/false)) rsa->emplace("band", usual.rsa);
  if (Json* spectrum = stage_in(*hrv, "spectrum", /*is_on_by_default=*/true)) {
    // Given points were chosen for the rate of 2 Hz, and a higher one would cut the series short.
    if (!spectrum->contains("points") || !(*spectrum)["points"].is_number())
      spectrum->emplace("rate_hz", usual.resampling_hz);
    if (spectrum->value("rate_hz", Json(SpectrumSettings{}.rate_hz)) < Json(2 * usual.hf[1])) return;
  }
  hrv->emplace("bands", Json{{"vlf", usual.vlf}, {"lf", usual.lf}, {"hf", usual.hf}});
}

}  // namespace kardia
