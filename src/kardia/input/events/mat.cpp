// Events in a MAT file.
#include <cmath>

#include "kardia/containers/numpy.hpp"
#include "kardia/input/events/table.hpp"
#include "kardia/input/formats.hpp"
#include "kardia/input/mat_choice.hpp"
#include "kardia/input/roles.hpp"

namespace kardia {
namespace {

// A cell of single numbers is read as a list of codes, and any other as an array for each item.
Numbers cell_item(const std::vector<MatArray>& arrays, const std::string& name, std::size_t index) {
  for (const MatArray& array : arrays) {
    if (array.name == fmt::format("{}{{{}}}", name, index + 1)) return array.numbers;
    if (array.name == name && index < array.texts.size() && parse_number(array.texts[index]))
      return {*parse_number(array.texts[index])};
  }
  return {};
}

// SPM keeps a cell of names, and cells with each condition's onsets and durations.
std::optional<EventFile> spm_events(const std::vector<MatArray>& arrays) {
  const Arrays names = arrays_where(arrays, [](const MatArray& a) { return a.name == "names"; });
  if (names.empty()) return std::nullopt;
  EventFile file{.column = "onsets"};
  for (std::size_t i = 0; i < names[0]->texts.size(); ++i) {
    const Numbers onsets = cell_item(arrays, "onsets", i);
    const Numbers durations = cell_item(arrays, "durations", i);
    for (std::size_t k = 0; k < onsets.size(); ++k) {
      RawEvent& event = file.events.emplace_back(RawEvent{.onset = onsets[k], .code = names[0]->texts[i]});
      if (durations.size() == 1 || durations.size() == onsets.size())
        event.duration = durations[k % durations.size()];
    }
  }
  return file.events.empty() ? std::nullopt : std::optional(std::move(file));
}

EventFile mat_events(Source& source, const EventSettings& settings) {
  const std::vector<MatArray> arrays = read_arrays(source);
  if (auto conditions = settings.onset ? std::nullopt : spm_events(arrays)) return std::move(*conditions);
  const auto may_be = [](const MatArray& a, Role role) {
    return role_of(heading_of(a)) == role || role_of(heading_of(a)) == Role::unknown;
  };
  const auto is_free_vector = [&](const MatArray& a) {
    return a.is_vector() && a.name != settings.code && may_be(a, Role::time) &&
           !Statements().add(heading_of(a).name, "");
  };
  const auto has_codes = [&](const MatArray& a) {
    return is_free_vector(a) && !arrays_where(arrays, [&](const MatArray& b) {
                                   return b.texts.size() == a.numbers.size();
                                 }).empty();
  };
  const MatArray* onsets = choose_array(
      arrays, settings.onset,
      {arrays_where(
           arrays,
           [&](const MatArray& a) { return is_free_vector(a) && role_of(heading_of(a)) == Role::time; }),
       arrays_where(arrays, has_codes), arrays_where(arrays, is_free_vector)},
      "events.onset");
  if (onsets == nullptr || !onsets->is_vector())
    fail("it has no numeric vector of onsets; save them as one, beside a cell array of codes{}",
         unreadable_remark(arrays));
  const std::size_t count = onsets->numbers.size();
  const MatArray* codes =
      choose_array(arrays, settings.code,
                   {arrays_where(arrays, [&](const MatArray& a) { return a.texts.size() == count; }),
                    arrays_where(arrays, [&](const MatArray& a) { return a.texts.size() > 1; }),
                    arrays_where(arrays,
                                 [&](const MatArray& a) {
                                   return &a != onsets && a.numbers.size() == count &&
                                          (may_be(a, Role::code) || may_be(a, Role::label));
                                 })},
                   "events.code");
  if (codes != nullptr && codes->texts.size() + codes->numbers.size() != count)
    fail("{} has {} onsets but {} has {} codes; give each onset one code", onsets->name, count, codes->name,
         codes->texts.size() + codes->numbers.size());
  for (std::size_t i = 0; i < count; ++i)
    if (!std::isfinite(onsets->numbers[i]))
      fail("{}({}) is not a time; remove that event", onsets->name, i + 1);
  Arrays columns{onsets};
  if (codes != nullptr) columns.push_back(codes);
  for (const MatArray* sibling : siblings_of(*onsets, arrays))
    if (sibling != codes && (codes != nullptr || role_of(heading_of(*sibling)) != Role::unknown))
      columns.push_back(sibling);
  EventSettings chosen = settings;
  chosen.onset = "1";
  if (codes != nullptr) chosen.code = "2";
  Statements stated = read_statements(arrays);
  // EEGLAB's latencies count samples.
  if (stated.rate_hz && stated.unit.empty() && heading_of(*onsets).name == "latency") stated.unit = "samples";
  return events_from_sheet(as_sheet(columns, table_options(settings)), stated, chosen);
}

}  // namespace

Format mat_event_format() {
  return {.name = "mat",
          .recognises = [](const Source& source) { return is_mat(source.bytes); },
          .read_events = mat_events};
}

Format numpy_event_format() {
  return {.name = "numpy",
          .recognises = [](const Source& source) { return is_numpy(source.bytes); },
          .read_events = mat_events};
}

}  // namespace kardia
