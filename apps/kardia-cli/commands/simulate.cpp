#include "kardia/simulate/simulate.hpp"

#include "command.hpp"
#include "kardia/core/error.hpp"
#include "kardia/output/atomic_file.hpp"

namespace kardia::cli {
namespace {

// In the order of SeriesKind.
Strings kinds() { return {"white", "pink", "brown", "fgn", "power_law", "heart"}; }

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

bool simulate(const Arguments& arguments) {
  Simulation simulation{.kind =
                            static_cast<SeriesKind>(index_of(kinds(), arguments.required("KIND")).value())};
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
      .summary = "Print simulated intervals in ms, one a line.",
      .options =
          {{.name = "KIND",
            .help = "heart has breathing and 1/f variation.",
            .is_required = true,
            .choices = kinds()},
           {.name = "--beats", .value = "N", .help = "How many. Default: 1000."},
           seed_option(),
           {.name = "--mean", .value = "MS", .help = "Their mean. Default: 800."},
           {.name = "--sd", .value = "MS", .help = "Their SD, before sines and responses. Default: 50."},
           {.name = "--alpha", .value = "X", .help = "The exponent of fgn, power_law or heart."},
           {.name = "--breathing", .value = "HZ", .help = "The breathing rate of heart. Default: 0.25."},
           {.name = "--sine", .value = "PERIOD_BEATS:AMPLITUDE_MS", .help = "Add a sine.", .repeats = true},
           {.name = "--response",
            .value = "ONSET_S:AMPLITUDE_MS",
            .help = "Add a slowing that peaks 3 s after its onset.",
            .repeats = true}},
      .example = "kardia-cli simulate pink --beats 8192 --sine 100:20",
      .run = simulate};
}

}  // namespace kardia::cli
