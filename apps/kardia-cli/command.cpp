#include "command.hpp"

#include <cmath>

#include "kardia/study/study.hpp"
#include "kardia/text/error.hpp"
#include "kardia/text/limit_text.hpp"

namespace kardia::cli {

double parse_bounded(std::string_view name, std::string_view text, double least, double most) {
  const auto value = parse_number(trim(text));
  if (!value || *value < least || *value > most)
    fail<UsageError>("{} must be a number from {} up to the limit of {}, not {}", name, format_limit(least),
                     format_limit(most), quote(text));
  return *value;
}

std::size_t parse_whole(std::string_view name, std::string_view text, std::size_t least, std::size_t most) {
  const double value = parse_bounded(name, text, real(least), real(most));
  if (value != std::floor(value)) fail<UsageError>("{} must be a whole number, not {}", name, quote(text));
  return static_cast<std::size_t>(value);
}

Shard parse_shard(const std::string& text) {
  const Strings parts = split(text, '/');
  if (parts.size() != 2) fail<UsageError>("--shard must be I/N, such as 2/10, not {}", quote(text));
  const std::size_t count = parse_whole("the N of --shard", parts[1], 1, 1'000'000);
  return {parse_whole("the I of --shard", parts[0], 1, count) - 1, count};
}

double Arguments::number(const std::string& name, double usual, double least, double most) const {
  return has(name) ? parse_bounded(name, required(name), least, most) : usual;
}

std::size_t Arguments::whole(const std::string& name, std::size_t usual, std::size_t least,
                             std::size_t most) const {
  return has(name) ? parse_whole(name, required(name), least, most) : usual;
}

Protocol Arguments::protocol(const std::string& name) const {
  return load_protocol(text(name), all("--set"));
}

const std::vector<Command>& commands() {
  static const std::vector<Command> all{
      run_command(),     analyze_command(), check_command(),    detect_command(),    review_command(),
      inspect_command(), init_command(),    merge_command(),    sweep_command(),     compare_command(),
      stats_command(),   report_command(),  simulate_command(), precision_command(), schema_command()};
  return all;
}

const std::vector<Option>& common_options() {
  static const std::vector<Option> all{
      {.name = "--quiet", .help = "Print errors only.", .short_name = "-q"},
      {.name = "--verbose", .help = "Print more detail.", .short_name = "-v"}};
  return all;
}

Option set_option() {
  return {.name = "--set",
          .value = "KEY=VALUE",
          .help = "Override a setting, as in dfa.boxes=sliding. VALUE is JSON, or else text.",
          .repeats = true};
}
Option jobs_option() {
  return {.name = "--jobs",
          .value = "N",
          .help = "The number of threads. By default, one for each processor that the job may use.",
          .short_name = "-j"};
}
Option lent_protocol_option() {
  return {.name = "--protocol", .value = "FILE", .help = "Take the settings of this protocol."};
}
Option output_option() {
  return {.name = "--output",
          .value = "DIR",
          .help = "The folder to write to.",
          .short_name = "-o",
          .is_required = true};
}
Option seed_option() { return {.name = "--seed", .value = "N", .help = "The seed. Default: 0."}; }

}  // namespace kardia::cli
