#include "kardia/input/roles.hpp"

#include <array>

#include "kardia/model/table.hpp"
#include "kardia/text/error.hpp"
#include "kardia/text/unicode.hpp"

namespace kardia {
namespace {

struct Vocabulary {
  Role role;
  std::string_view names;  // each between spaces
};

constexpr std::array vocabulary{
    Vocabulary{
        Role::interval,
        " rr rri rrs rrinterval rrintervals ibi ibis nn nni nninterval nnintervals interval intervals "
        "interbeatinterval interbeatintervals heartperiod hp ppi ppinterval bbi beattobeatinterval rrdata "},
    Vocabulary{
        Role::time,
        " time times t timestamp timestamps phonetimestamp date datetime clock elapsed onset onsets start "
        "starttime latency latencies beattime beattimes rtime rpeak rpeaks rpeaktime peak peaks locs rlocs "
        "inittime timestart timeutc utc timestamputc begin elapsedtime onsettime eventtime clocktime "
        "unixtime unixtimestamp "},
    Vocabulary{Role::heart_rate, " hr heartrate pulse pulserate ecgrate ppgrate "},
    Vocabulary{
        Role::waveform,
        " ecg ekg ppg bvp pleth eda gsr scl resp rsp respiration emg eeg eog signal waveform voltage adc "
        "ecgraw ecgclean ppgraw ppgclean rawecg rawppg ecgsignal ppgsignal mlii lead "},
    Vocabulary{Role::other_measure,
               " amplitude amplitudes amp amps ampl pks height heights peakheight peakheights peakamplitude "
               "ramp ramplitude rpeakamplitude prominence prominences width widths sbp dbp map systolic "
               "diastolic qt qtc pr pep lvet ptt pat spo2 sao2 temp temperature hrv rmssd sdnn rt rts "
               "reactiontime responsetime resptime mask "},
    Vocabulary{
        Role::counter,
        " trial trials trialno trialnr trialnum trialnumber n no nr num number count counter row order "
        "block rep repetition thisn thistrialn thisrepn beatno beatnumber "},
    Vocabulary{
        Role::label,
        " labels annotation annotations annot anno ann anntype symbol symbols sym class beatclass beattype "
        "beatlabel beatlabels classification qrstype "},
    Vocabulary{
        Role::code,
        " trialtype code codes event events eventtype eventcode condition conditions conds label type marker "
        "trigger stimulus tag "},
    Vocabulary{Role::duration, " duration durations dur durat "},
    Vocabulary{Role::end, " end endtime stop stoptime timeend timestop offset offsettime "},
    Vocabulary{Role::subject,
               " subject participantid subjectid subj participant patient patientid id pid userid user "
               "person animal "},
    Vocabulary{Role::session,
               " session visit recording record file filename device deviceid sensor channel "}};

Role role_named(std::string_view name) {
  const std::string word = fmt::format(" {} ", name);
  for (const auto& [role, names] : vocabulary)
    if (names.find(word) != std::string_view::npos) return role;
  return Role::unknown;
}

// As in "user_code" or "record_id".
Role role_of_identifier(std::string_view name) {
  for (const std::string_view ending : {"id", "code", "no", "nr", "number", "name"}) {
    if (!name.ends_with(ending) || name.size() == ending.size()) continue;
    const Role role = role_named(name.substr(0, name.size() - ending.size()));
    if (role == Role::subject || role == Role::session) return role;
  }
  return Role::unknown;
}

bool same_value(std::string_view cell, const std::string& wanted) {
  const auto number = parse_number(cell);
  return number ? number == parse_number(wanted) : same_text(cell, wanted);
}

}  // namespace

Heading read_heading(std::string_view text) {
  Heading heading = parse_heading(text);
  if (heading.name.ends_with("ms") &&
      role_named(heading.name.substr(0, heading.name.size() - 2)) != Role::unknown) {
    heading.name.resize(heading.name.size() - 2);
    heading.unit = "ms";
  }
  return heading;
}

std::string_view without_number(std::string_view name) {
  return name.substr(0, name.find_last_not_of("0123456789") + 1);
}

Role role_of(const Heading& heading) {
  if (heading.unit == "bpm") return Role::heart_rate;
  if (heading.text.empty() && heading.name.empty()) return Role::unknown;
  if (const Role role = role_named(heading.name); role != Role::unknown) return role;
  if (const Role role = role_of_identifier(heading.name); role != Role::unknown) return role;
  const std::string text = lower(heading.text);
  for (const std::string_view unit : {"mv", "uv", "µv", "μv", "v", "volts"})
    if (text.ends_with(fmt::format("({})", unit)) || text.ends_with(fmt::format("[{}]", unit)))
      return Role::waveform;
  if (text.ends_with(".rt") || text.ends_with("_rt") || text.starts_with("rt_") ||
      text.starts_with("response_time"))
    return Role::other_measure;
  if (text.starts_with("count_") || text.find(".this") != std::string::npos) return Role::counter;
  return role_named(without_number(heading.name)) == Role::waveform ? Role::waveform : Role::unknown;
}

Role role_of(std::string_view text) { return role_of(read_heading(text)); }
bool is_known_heading(std::string_view text) {
  const Heading heading = read_heading(text);
  return role_of(heading) != Role::unknown || role_named(without_number(heading.name)) == Role::interval;
}

Indices columns_with(const Sheet& sheet, Role role) {
  return sheet.columns_where([&](std::size_t column) { return role_of(sheet.headings[column]) == role; });
}

std::size_t find_column(const Sheet& sheet, const std::string& wanted, std::string_view setting) {
  const auto matching = [&](const auto& test) {
    Indices columns = sheet.columns_where(test);
    if (columns.size() > 1)
      fail("{} columns are named {}; set {} to the position of one, from 1", columns.size(), quote(wanted),
           setting);
    return columns;
  };
  const std::string name = read_heading(wanted).name;
  auto found = matching(
      [&](std::size_t c) { return case_folded(sheet.headings[c].text) == case_folded(trim(wanted)); });
  if (found.empty()) found = matching([&](std::size_t c) { return std::to_string(c + 1) == wanted; });
  if (found.empty())
    found = matching([&](std::size_t c) { return !name.empty() && sheet.headings[c].name == name; });
  if (found.empty())
    fail("{} is {}, and the columns are {}", setting, quote(wanted),
         sheet.column_names(column_range(0, sheet.width())));
  return found.front();
}

Indices keep_rows_where(Sheet& sheet, const Named<Strings>& where) {
  Indices columns;
  for (const auto& condition : where) {
    const std::string setting = fmt::format("{}.where", sheet.options.section);
    const std::size_t column = columns.emplace_back(find_column(sheet, condition.first, setting));
    const Strings& wanted = condition.second;
    const std::string present = sheet.listed_cells(column);
    std::erase_if(sheet.rows, [&](std::size_t row) {
      return std::none_of(wanted.begin(), wanted.end(), [&](const std::string& value) {
        return same_value(sheet.grid.cell(row, column), value);
      });
    });
    if (sheet.rows.empty())
      fail("{} leaves no row; column {} holds {}, and not {}", setting, quote(sheet.column_name(column)),
           present, quote_list(wanted));
  }
  if (!where.empty()) vote_on_types(sheet);
  return columns;
}

}  // namespace kardia
