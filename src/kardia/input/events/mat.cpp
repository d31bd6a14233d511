// Events in a MAT file.
#include <cmath>

#include "kardia/input/formats.hpp"
#include "kardia/input/mat_choice.hpp"
#include "kardia/input/roles.hpp"

namespace kardia {
namespace {

EventFile mat_events(Source& source, const EventSettings& settings) {
  const std::vector<MatArray> arrays = read_mat_arrays(source.bytes);
  const auto is_free_vector = [&](const MatArray& a) { return a.is_vector() && a.name != settings.code; };
  const auto has_codes = [&](const MatArray& a) {
    return is_free_vector(a) && !arrays_where(arrays, [&](const MatArray& b) {
                                   return b.texts.size() == a.numbers.size();
                                 }).empty();
  };
  const MatArray* onsets =
      choose_array(arrays, settings.onset,
                   {arrays_where(arrays, has_codes), arrays_where(arrays, is_free_vector)}, "events.onset");
  if (onsets == nullptr || !onsets->is_vector())
    fail("it has no numeric vector of onsets; save them as one, beside a cell array of codes");
  const std::size_t count = onsets->numbers.size();
  const MatArray* codes = choose_array(
      arrays, settings.code,
      {arrays_where(arrays, [&](const MatArray& a) { return a.texts.size() == count; }),
       arrays_where(arrays, [&](const MatArray& a) { return a.texts.size() > 1; }),
       arrays_where(arrays, [&](const MatArray& a) { return &a != onsets && a.numbers.size() == count; })},
      "events.code");
  if (codes != nullptr && codes->texts.size() + codes->numbers.size() != count)
    fail("{} has {} onsets but {} has {} codes; give each onset one code", onsets->name, count, codes->name,
         codes->texts.size() + codes->numbers.size());
  EventFile file{
      .column = onsets->name, .unit = read_heading(onsets->name).unit, .has_codes = codes != nullptr};
  for (std::size_t i = 0; i < count; ++i) {
    if (!std::isfinite(onsets->numbers[i]))
      fail("{}({}) is not a time; remove that event", onsets->name, i + 1);
    std::string code(uncoded_event);
    if (codes != nullptr) code = codes->texts.empty() ? format_number(codes->numbers[i]) : codes->texts[i];
    file.events.push_back({.onset = onsets->numbers[i], .code = std::move(code)});
  }
  return file;
}

}  // namespace

Format mat_event_format() {
  return {.name = "mat",
          .recognises = [](const Source& source) { return is_mat(source.bytes); },
          .read_events = mat_events};
}

}  // namespace kardia
