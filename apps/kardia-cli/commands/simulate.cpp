#include "kardia/simulate/simulate.hpp"

#include <cmath>

#include "command.hpp"
#include "kardia/simulate/ecg.hpp"
#include "kardia/system/process.hpp"
#include "kardia/text/error.hpp"

namespace kardia::cli {
namespace {

// In the order of SeriesKind, and then the signals of heart.
Strings kinds() { return {"white", "pink", "brown", "fgn", "power_law", "heart", "ecg"}; }

template <class Pair>
std::vector<Pair> parse_pairs(const Arguments& arguments, const std::string& name, double least_first) {
  std::vector<Pair> pairs;
  for (const std::string& text : arguments.all(name)) {
    const Strings parts = split(text, ':');
    if (parts.size() != 2)
      fail<UsageError>("{} must be two numbers around a colon, such as 100:20, not {}", name, quote(text));
    pairs.push_back(
        {parse_bounded(name, parts[0], least_first, 1e9), parse_bounded(name, parts[1], -1e6, 1e6)});
  }
  return pairs;
}

void print_signals(const Simulation& heart, const Arguments& arguments) {
  constexpr std::size_t rows_at_once = 4096;
  constexpr double steps_in_unit = 1e5;  // finer than any recorder
  EcgSimulation simulation{.heart = heart};
  simulation.rate_hz = arguments.number("--rate", simulation.rate_hz, 10, 1e5);
  simulation.noise_mv = arguments.number("--noise", simulation.noise_mv, 0, 1e3);
  const SimulatedEcg signals(simulation);
  const bool has_pulse = arguments.has("--ppg");
  print(has_pulse ? "time_s,ecg,resp,ppg\n" : "time_s,ecg,resp\n");
  for (std::size_t first = 0; first < signals.samples(); first += rows_at_once) {
    const std::size_t count = std::min(rows_at_once, signals.samples() - first);
    std::vector<Numbers> columns{signals.ecg_mv(first, count), signals.breathing(first, count)};
    if (has_pulse) columns.push_back(signals.pulse_wave(first, count));
    std::string text;
    for (std::size_t i = 0; i < count; ++i) {
      append_number(text, real(first + i) / simulation.rate_hz);
      for (const Numbers& column : columns) {
        text += ',';
        append_number(text, std::round(column[i] * steps_in_unit) / steps_in_unit);
      }
      text += '\n';
    }
    print(text);
  }
}

bool simulate(const Arguments& arguments) {
  const std::string kind = arguments.required("KIND");
  const bool is_ecg = kind == "ecg";
  Simulation simulation{.kind = is_ecg ? SeriesKind::heart
                                       : static_cast<SeriesKind>(index_of(kinds(), kind).value())};
  for (const char* name : {"--rate", "--noise", "--ppg"})
    if (arguments.has(name) && !is_ecg) fail<UsageError>("{} is for the kind ecg", name);
  simulation.beats = arguments.whole("--beats", simulation.beats, 2, limits::beats);
  simulation.seed = arguments.whole("--seed", simulation.seed, 0, largest_seed);
  simulation.mean_ms = arguments.number("--mean", simulation.mean_ms, 1, 1e6);
  simulation.sd_ms = arguments.number("--sd", simulation.sd_ms, 0, 1e6);
  if (arguments.has("--alpha")) simulation.alpha = arguments.number("--alpha", 1, -1, 3);
  if (arguments.has("--breathing") && simulation.kind != SeriesKind::heart)
    fail<UsageError>("--breathing is for the kind heart; add a --sine to the others");
  simulation.breathing_hz = arguments.number("--breathing", simulation.breathing_hz, 0.001, 20);
  simulation.sines = parse_pairs<Sine>(arguments, "--sine", 2);
  simulation.responses = parse_pairs<Response>(arguments, "--response", 0);
  if (is_ecg) {
    print_signals(simulation, arguments);
    return true;
  }
  std::string text;
  for (const double length_ms : simulate_intervals(simulation)) {
    append_number(text, length_ms);
    text += '\n';
  }
  print(text);
  return true;
}

}  // namespace

Command simulate_command() {
  return {
      .name = "simulate",
      .summary = "Print simulated intervals in ms, one a line, or an ECG.",
      .options =
          {{.name = "KIND",
            .help = "heart has breathing and 1/f variation. ecg prints its signals as CSV, with the first R "
                    "peak at 1 s.",
            .is_required = true,
            .choices = kinds()},
           {.name = "--beats", .value = "N", .help = "How many. Default: 1000."},
           seed_option(),
           {.name = "--mean", .value = "MS", .help = "The mean interval. Default: 800."},
           {.name = "--sd",
            .value = "MS",
            .help = "The SD of the intervals, before sines and responses are added. Default: 50."},
           {.name = "--alpha", .value = "X", .help = "The exponent of fgn, power_law, heart or ecg."},
           {.name = "--breathing",
            .value = "HZ",
            .help = "The breathing rate of heart or ecg. Default: 0.25."},
           {.name = "--sine", .value = "PERIOD_BEATS:AMPLITUDE_MS", .help = "Add a sine.", .repeats = true},
           {.name = "--response",
            .value = "ONSET_S:AMPLITUDE_MS",
            .help = "Add a slowing that peaks 3 s after its onset.",
            .repeats = true},
           {.name = "--rate", .value = "HZ", .help = "The sampling rate of ecg. Default: 250."},
           {.name = "--noise", .value = "MV", .help = "The SD of white noise on the ECG. Default: 0."},
           {.name = "--ppg", .help = "Add a pulse wave to ecg."}},
      .example = "kardia-cli simulate pink --beats 8192 --sine 100:20",
      .run = simulate};
}

}  // namespace kardia::cli
