// A raw recording: its channels, which are read as streams, and its markers.
#pragma once
#include <functional>

#include "kardia/input/events/event_file.hpp"
#include "kardia/input/settings.hpp"
#include "kardia/system/random_bytes.hpp"

namespace kardia {

// A channel's physical values, from start to end.
class ValueStream {
 public:
  ValueStream() = default;
  ValueStream(const ValueStream&) = delete;
  ValueStream& operator=(const ValueStream&) = delete;
  virtual ~ValueStream() = default;
  // The next values, of which invalid ones are NaN. Empty at the end. They last until the next call.
  virtual std::span<const double> next() = 0;
};

struct Channel {
  std::string name, unit;
  std::string type;  // what the file says that it is, apart from its name
  double rate_hz = 0;
  std::size_t samples = 0;
  std::vector<Segment> segments;  // none if it runs from second 0 without a pause
  double late_s = 0;              // by how much its samples may be placed after they were taken
  Strings notes;                  // for whoever uses this channel
  std::string fault;              // why it has no samples, and cannot be opened
  std::optional<std::size_t> trigger_mask;
  std::function<std::unique_ptr<ValueStream>()> open;

  // Also of a position between two samples.
  double time_at(double sample) const;
};

struct Marker {
  double onset_s = 0;
  std::string code;
  std::optional<double> duration_s;
  std::string stream;  // where a file has several
};

struct RawRecording {
  std::string format;
  std::vector<Channel> channels;
  Clock clock;  // without the segments, which each channel has for itself
  std::vector<Marker> markers;
  Named<std::size_t> marker_streams;  // with the number of entries in each
  // The file of events that belongs to it by the rules of its format.
  std::optional<Path> event_file;
  Strings notes;

  // Refuses more than the limit.
  void add_marker(Marker marker);
};

struct SignalSource {
  Path path;  // to find companions
  RandomBytes file;
  static constexpr std::size_t head_bytes = 1U << 16U;
  std::string head;                  // the first bytes, unpacked
  std::optional<std::string> sheet;  // that is meant, if it is a workbook

  // For formats that are read out of order.
  RandomBytes unpacked_file() const;
  // A file that a header names. Refuses a name that leads out of the recording's folder.
  Path beside(std::string_view name) const;
};

// What a format's file offers to the list in input_file.cpp.
struct SignalFormat {
  std::string_view name;
  // None if the file is not in this format.
  std::optional<RawRecording> (*read)(const SignalSource&, const SignalSettings&);
  // The other files that it reads, if the file is in this format.
  std::vector<Path> (*companions)(const SignalSource&) = nullptr;
  // It may as well hold beats or events, and is left to their readers if the settings speak of those.
  bool is_general = false;
};

Channel stored_channel(std::string name, double rate_hz, std::vector<double> values);
// It keeps its place among the channels, and says what is wrong to whoever opens it.
Channel faulty_channel(Channel channel, const std::string& fault);
void rescale(Channel& channel, double factor);
// Refuses a header that promises far more than any crash would have lost.
void check_promised_bytes(double promised, std::size_t file_bytes);
std::string cut_short_note(double found_s, double stated_s);

}  // namespace kardia
