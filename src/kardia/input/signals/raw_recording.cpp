#include "kardia/input/signals/raw_recording.hpp"

#include <utility>

#include "kardia/containers/gzip.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

class StoredValues : public ValueStream {
 public:
  explicit StoredValues(std::shared_ptr<const Numbers> values) : values_(std::move(values)) {}
  std::span<const double> next() override {
    return std::exchange(is_read_, true) ? NumberSpan{} : NumberSpan(*values_);
  }

 private:
  std::shared_ptr<const Numbers> values_;
  bool is_read_ = false;
};

class ScaledValues : public ValueStream {
 public:
  ScaledValues(std::unique_ptr<ValueStream> stored, double factor)
      : stored_(std::move(stored)), factor_(factor) {}
  std::span<const double> next() override {
    const NumberSpan stored = stored_->next();
    values_.assign(stored.begin(), stored.end());
    for (double& value : values_) value *= factor_;
    return values_;
  }

 private:
  std::unique_ptr<ValueStream> stored_;
  double factor_;
  Numbers values_;
};

}  // namespace

double Channel::time_at(double sample) const {
  return segments.empty() ? sample / rate_hz : time_of_sample(segments, sample);
}

void RawRecording::add_marker(Marker marker) {
  if (markers.size() == limits::markers) fail("it has more than the limit of {} markers", limits::markers);
  markers.push_back(std::move(marker));
}

RandomBytes SignalSource::unpacked_file() const {
  return is_gzip(file.read(0, 3)) ? RandomBytes(unpacked(file.whole())) : file;
}

Path SignalSource::beside(std::string_view name) const {
  const Path named = replace_all(name, "\\", "/");
  const bool leads_out = named.is_absolute() || std::find(named.begin(), named.end(), "..") != named.end() ||
                         name.find('\0') != std::string_view::npos;
  if (leads_out || name.empty() || name == "-")
    fail("it names the file {}, which is not in its folder; put that file beside it, and correct the name",
         quote(name));
  return path.parent_path() / named;
}

Channel stored_channel(std::string name, double rate_hz, std::vector<double> values) {
  const auto shared = std::make_shared<const Numbers>(std::move(values));
  return {.name = std::move(name), .rate_hz = rate_hz, .samples = shared->size(), .open = [shared] {
            return std::make_unique<StoredValues>(shared);
          }};
}

Channel faulty_channel(Channel channel, const std::string& fault) {
  channel.fault = fault;
  channel.open = [fault]() -> std::unique_ptr<ValueStream> { throw Error(fault); };
  return channel;
}

void rescale(Channel& channel, double factor) {
  if (factor != 1)
    channel.open = [open = channel.open, factor] { return std::make_unique<ScaledValues>(open(), factor); };
}

void check_promised_bytes(double promised, std::size_t file_bytes) {
  if (promised > 1000 * real(file_bytes))
    fail("its header promises {:.0f} bytes, and it has {}; the file is corrupt", promised, file_bytes);
}

std::string cut_short_note(double found_s, double stated_s) {
  return fmt::format("it was cut short, as by a crash, and was read up to {:.1f} s{}", found_s,
                     stated_s > found_s ? fmt::format(" of {:.1f} s", stated_s) : "");
}

}  // namespace kardia
