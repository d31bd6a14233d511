#include "kardia/input/signals/eeglab.hpp"

#include <map>

#include "kardia/input/signals/records.hpp"
#include "kardia/model/measure.hpp"

namespace kardia {
namespace {

// Its fields lie in a struct named EEG, or at the top of the file.
class Dataset {
 public:
  explicit Dataset(const std::vector<MatArray>& arrays) {
    for (const MatArray& array : arrays)
      fields_[array.name.substr(array.name.starts_with("EEG.") ? 4 : 0)] = &array;
  }
  const MatArray& operator[](const std::string& name) const {
    static const MatArray none;
    const auto found = fields_.find(name);
    return found == fields_.end() ? none : *found->second;
  }
  bool is_one() const {
    return number("srate") > 0 && number("nbchan") >= 1 && number("pnts") >= 1 && fields_.contains("trials");
  }
  double number(const std::string& name) const {
    return (*this)[name].numbers.empty() ? no_value : (*this)[name].numbers[0];
  }
  std::string text(const std::string& name) const {
    return (*this)[name].texts.empty() ? format_number(number(name))
                                       : std::string(trim((*this)[name].texts[0]));
  }
  // The name of a field of the struct at this position, from 0, of a list.
  std::string item(std::string_view list, std::size_t index, std::string_view field) const {
    const std::string alone = fmt::format("{}.{}", list, field);
    return index == 0 && fields_.contains(alone) ? alone : fmt::format("{}({}).{}", list, index + 1, field);
  }

 private:
  std::map<std::string, const MatArray*> fields_;
};

bool is_set_file(const SignalSource& source) {
  return source.head.starts_with("MATLAB") &&
         lower(path_text(source.path.filename())).find(".set") != std::string::npos;
}

// One with the dataset's own name is preferred, so that renamed files work.
std::optional<Path> data_file(const Dataset& dataset, const SignalSource& source) {
  if (dataset["data"].texts.empty()) return std::nullopt;
  const Path namesake = Path(source.path).replace_extension(".fdt");
  std::error_code error;
  return std::filesystem::is_regular_file(namesake, error) ? namesake : source.beside(dataset.text("data"));
}

void add_channels(const Dataset& dataset, const SignalSource& source, RawRecording& raw) {
  const auto count = static_cast<std::size_t>(dataset.number("nbchan"));
  auto samples = static_cast<std::size_t>(dataset.number("pnts"));
  const double rate_hz = dataset.number("srate");
  const Numbers& stored = dataset["data"].numbers;
  const auto path = data_file(dataset, source);
  RandomBytes file;
  if (path) {
    if (lower(path_text(path->extension())) != ".fdt")
      fail("its samples are in {}, which is no .fdt file; save it again with a current EEGLAB",
           quote(dataset.text("data")));
    file =
        naming_file("its data file " + path_text(path->filename()), [&] { return RandomBytes::open(*path); });
    const std::size_t found = file.size() / 4 / count;
    if (found < samples) raw.notes.push_back(cut_short_note(real(found) / rate_hz, real(samples) / rate_hz));
    samples = std::min(samples, found);
  } else if (stored.size() != count * samples) {
    fail("its data do not have the {} channels of {} samples that it states; save it again", count, samples);
  }
  for (std::size_t c = 0; c < count; ++c) {
    const std::string label = dataset.text(dataset.item("chanlocs", c, "labels"));
    const std::string name = label.empty() ? std::to_string(c + 1) : label;
    Numbers values(path ? 0 : samples);
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = stored[i * count + c];
    const RecordLayout layout{
        .record_bytes = 4 * count, .records = samples, .within = 4 * c, .type = SampleType::f32};
    Channel& channel = raw.channels.emplace_back(path ? record_channel(name, rate_hz, file, layout)
                                                      : stored_channel(name, rate_hz, std::move(values)));
    channel.type = dataset.text(dataset.item("chanlocs", c, "type"));
    channel.unit = "µV";
  }
}

// A boundary stands between two samples, where data were cut out or datasets joined. The seconds go on
// without what was cut, as EEGLAB's own do.
void add_events(const Dataset& dataset, RawRecording& raw) {
  const double rate_hz = dataset.number("srate");
  std::vector<Segment> segments{{.rate_hz = rate_hz}};
  for (std::size_t i = 0; !dataset[dataset.item("event", i, "latency")].name.empty(); ++i) {
    const double sample = dataset.number(dataset.item("event", i, "latency")) - 1;
    const double length = dataset.number(dataset.item("event", i, "duration"));
    const std::string code = dataset.text(dataset.item("event", i, "type"));
    if (!std::isfinite(sample)) continue;
    if (code != "boundary" && code != "-99") {
      raw.add_marker({.onset_s = sample / rate_hz,
                      .code = code,
                      .duration_s = length > 1 ? std::optional(length / rate_hz) : std::nullopt});
    } else if (std::ceil(sample) > real(segments.back().first_sample) &&
               std::ceil(sample) < real(raw.channels[0].samples)) {
      segments.push_back({static_cast<std::size_t>(std::ceil(sample)), std::ceil(sample) / rate_hz, rate_hz});
    }
  }
  if (segments.size() == 1) return;
  if (segments.size() * raw.channels.size() > limits::markers)
    fail("it has more than the limit of {} pauses in all its channels", limits::markers);
  for (Channel& channel : raw.channels) channel.segments = segments;
  raw.clock.can_pause = true;
  raw.clock.untimed_from_s = segments[1].start_s;
}

std::optional<RawRecording> read_eeglab(const SignalSource& source, const SignalSettings& settings) {
  if (!is_set_file(source)) return std::nullopt;
  return read_eeglab_arrays(read_mat_arrays(source.unpacked_file().whole()), source, settings);
}

std::vector<Path> eeglab_companions(const SignalSource& source) {
  if (!is_set_file(source)) return {};
  const std::vector<MatArray> arrays = read_mat_arrays(source.unpacked_file().whole());
  const auto path = data_file(Dataset(arrays), source);
  return path ? std::vector{*path} : std::vector<Path>{};
}

}  // namespace

std::optional<RawRecording> read_eeglab_arrays(const std::vector<MatArray>& arrays,
                                               const SignalSource& source, const SignalSettings& settings) {
  const Dataset dataset(arrays);
  if (!dataset.is_one() || (settings.channel && settings.channel->find("data") != std::string::npos))
    return std::nullopt;
  if (dataset.number("trials") > 1)
    fail<OtherContent>(
        "it is an EEGLAB dataset that was cut into {} epochs; give the continuous dataset from which they "
        "came",
        format_number(dataset.number("trials")));
  if (dataset.number("nbchan") > limits::channels || dataset.number("pnts") > 1e12)
    fail("it states more channels or samples than a recording has; the file is corrupt");
  RawRecording raw{.format = "eeglab"};
  add_channels(dataset, source, raw);
  add_events(dataset, raw);
  return raw;
}

SignalFormat eeglab_format() {
  return {.name = "eeglab", .read = read_eeglab, .companions = eeglab_companions};
}

}  // namespace kardia
