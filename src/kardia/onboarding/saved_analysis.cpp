// Turns the DATA struct that KARDIA saves into beat files, event files and a protocol.
#include <nlohmann/json.hpp>

#include "kardia/containers/gzip.hpp"
#include "kardia/containers/mat_arrays.hpp"
#include "kardia/onboarding/init.hpp"
#include "kardia/store/manifest.hpp"
#include "kardia/system/log.hpp"

namespace kardia {
namespace {

class SavedAnalysis {
 public:
  explicit SavedAnalysis(const Path& file) {
    const std::string bytes = unpacked(read_file(file));
    if (is_mat(bytes))
      for (MatArray& array : read_mat_arrays(bytes)) arrays_[array.name] = std::move(array);
    if (find("Subjects") == nullptr)
      fail(
          "it is no analysis saved by KARDIA, which has a struct DATA with Subjects; for other files, give "
          "their folder");
  }

  const MatArray* find(const std::string& name) const {
    const auto found = arrays_.find("DATA." + name);
    return found == arrays_.end() ? nullptr : &found->second;
  }

  const MatArray& at(const std::string& name) const {
    if (find(name) == nullptr) fail("DATA.{} is missing; save the analysis again in KARDIA", name);
    return *find(name);
  }

  // KARDIA keeps most settings as the text of their fields.
  std::string setting(const std::string& name) const {
    const MatArray* array = find("GUI." + name);
    if (array == nullptr) return "";
    return array->texts.empty() ? format_number(array->numbers.front()) : array->texts.front();
  }

  double number(const std::string& name) const {
    const auto value = parse_number(split(setting(name), ' ').front());
    if (!value)
      fail("DATA.GUI.{} is {}, where a number is needed; save the analysis again in KARDIA", name,
           quote(setting(name)));
    return *value;
  }

 private:
  std::map<std::string, MatArray> arrays_;
};

// With every digit, which ten would not give.
std::string beats_text(const MatArray& times) {
  std::string text = "time_s\n";
  for (const double time_s : times.numbers) text += fmt::format("{}\n", time_s);
  return text;
}

std::string events_text(const SavedAnalysis& saved, std::size_t subject) {
  const std::string events =
      saved.find("Events.Latencies") != nullptr ? "Events" : fmt::format("Events({})", subject + 1);
  const Numbers& onsets = saved.at(events + ".Latencies").numbers;
  const Strings& codes = saved.at(events + ".Conditions").texts;
  if (onsets.size() != codes.size())
    fail("DATA.{} has {} latencies but {} conditions; save the analysis again in KARDIA", events,
         onsets.size(), codes.size());
  std::string text = "onset,code\n";
  for (std::size_t i = 0; i < onsets.size(); ++i)
    text += fmt::format("{},\"{}\"\n", onsets[i], replace_all(codes[i], "\"", "\"\""));
  return text;
}

Json phasic_settings(const SavedAnalysis& saved) {
  Json pcr{{"name", "pcr"},
           {"conditions", saved.at("GUI.PCRconditions").texts},
           {"method", lower(saved.setting("PCR_Algorithm"))},
           {"unit", saved.setting("PCR_Unit") == "sec" ? "s" : "bpm"}};
  if (pcr["method"] != "cdr")
    pcr.update({{"start", saved.number("PCR_EpochStart")},
                {"end", saved.number("PCR_EpochEnd")},
                {"step", saved.number("PCR_TimeWindow")}});
  return Json::array({pcr});
}

Json spectrum_settings(const SavedAnalysis& saved) {
  if (saved.setting("Spectral_Points").ends_with("(auto)")) {
    log_warning(
        "KARDIA chose its points for each epoch and saved only the last choice, which the protocol uses for "
        "all; an epoch that had another will differ");
  }
  return {{"method", saved.setting("Spectral_Algorithm") == "FFT" ? "fft" : "ar"},
          {"rate_hz", saved.number("Spectral_SampleRate")},
          {"points", saved.number("Spectral_Points")},
          {"detrend", saved.setting("Spectral_DetrendMethod")},
          {"window", saved.setting("Spectral_Filter")},
          {"ar_order", saved.number("Spectral_ARorder")}};
}

Json saved_settings(const SavedAnalysis& saved, bool has_events) {
  Json json{{"version", 1},
            {"subjects", {{"beats", "beats/{subject}.txt"}}},
            {"beats", {{"kind", "times"}, {"unit", "s"}}},
            {"artifacts", false}};
  if (has_events) json["subjects"]["events"] = "events/{subject}.csv";
  if (!saved.setting("HRVconditions").empty() && !saved.setting("HRV_EpochEnd").empty()) {
    for (const std::string& code : saved.at("GUI.HRVconditions").texts)
      json["epochs"].push_back({{"name", code},
                                {"event", code},
                                {"start", saved.number("HRV_EpochStart")},
                                {"end", saved.number("HRV_EpochEnd")}});
  }
  if (!saved.setting("PCRconditions").empty() && !saved.setting("PCR_Algorithm").empty())
    json["pcr"] = phasic_settings(saved);
  if (!saved.setting("Spectral_Algorithm").empty()) json["hrv"]["spectrum"] = spectrum_settings(saved);
  if (!saved.setting("DFA_maxbox").empty()) {
    json["dfa"]["ranges"]["alpha1"] = {saved.number("DFA_minbox"), saved.number("DFA_maxbox")};
    json["dfa"]["boxes"] = saved.setting("DFA_sliding") == "Yes" ? "sliding" : "both_ends";
  }
  return json;
}

}  // namespace

NewFiles study_from_saved_analysis(const Path& file) {
  const SavedAnalysis saved(file);
  const Strings names = folder_names(saved.at("Subjects").texts);
  const bool has_events =
      saved.find("Events.Latencies") != nullptr || saved.find("Events(1).Latencies") != nullptr;
  NewFiles files;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!files
             .try_emplace("beats/" + names[i] + ".txt",
                          beats_text(saved.at(fmt::format("R_events{{{}}}", i + 1))))
             .second)
      fail("it holds two subjects named {}; remove one in KARDIA", quote(names[i]));
    if (has_events) files["events/" + names[i] + ".csv"] = events_text(saved, i);
  }
  files["protocol.json"] =
      "// The settings that KARDIA saved. It has no artifact stage, so that is off here.\n" +
      saved_settings(saved, has_events).dump(2) + "\n";
  try {
    parse_protocol(files["protocol.json"]);
  } catch (const Error& error) {
    log_warning(fmt::format("KARDIA allowed settings that need your decision before the protocol runs:\n{}",
                            error.what()));
  }
  return files;
}

}  // namespace kardia
