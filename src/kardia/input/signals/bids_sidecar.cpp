#include "kardia/input/signals/bids_sidecar.hpp"

#include <nlohmann/json.hpp>

#include "kardia/input/bids_names.hpp"
#include "kardia/system/random_bytes.hpp"
#include "kardia/text/error.hpp"
#include "kardia/text/limits.hpp"

namespace kardia {
namespace {

// Gives `read` the sidecars with this ending, merged from the top of the data set down.
template <class Read>
auto read_sidecars(const Path& file, std::string_view ending, const Read& read) {
  const auto refuse_depth = [](int depth, auto /*event*/, const auto& /*parsed*/) {
    if (depth > static_cast<int>(limits::json_depth))
      fail("it has more than the limit of {} levels", limits::json_depth);
    return true;
  };
  nlohmann::json merged = nlohmann::json::object();
  std::string last = "its sidecar";
  try {
    for (const Path& path : inherited_files(file, ending)) {
      last = path_text(path.filename());
      merged.update(naming_file(last, [&] {
        return nlohmann::json::parse(RandomBytes::open(path).whole(limits::protocol_bytes), refuse_depth);
      }));
    }
    return read(merged);
  } catch (const nlohmann::json::exception& error) {
    fail("{} is not what BIDS calls for ({}); correct it", last, error.what());
  }
}

}  // namespace

PhysioSidecar read_physio_sidecar(const Path& file) {
  return read_sidecars(file, "physio.json", [](nlohmann::json& merged) {
    if (!merged.contains("Columns") || !merged.contains("SamplingFrequency"))
      fail(
          "no _physio.json beside it or above it gives its Columns and SamplingFrequency; copy that file "
          "too");
    PhysioSidecar sidecar{merged["Columns"].get<Strings>(),
                          {},
                          merged["SamplingFrequency"].get<double>(),
                          merged.value("StartTime", 0.0)};
    if (sidecar.columns.size() > limits::channels)
      fail("it has more than the limit of {} channels", limits::channels);
    for (const std::string& column : sidecar.columns)
      sidecar.units.push_back(merged[column].is_object() ? merged[column].value("Units", "") : "");
    return sidecar;
  });
}

PhysioEventsSidecar read_physio_events_sidecar(const Path& file) {
  return read_sidecars(file, "physioevents.json", [](nlohmann::json& merged) {
    if (!merged.contains("Columns"))
      fail("no _physioevents.json beside it or above it gives its Columns; copy that file too");
    // Drafts of the standard had the second name.
    const std::string source = merged.value("OnsetSource", merged.value("ForeignIndexColumn", "n/a"));
    return PhysioEventsSidecar{merged["Columns"].get<Strings>(),
                               source == "n/a" ? std::nullopt : std::optional(source)};
  });
}

}  // namespace kardia
