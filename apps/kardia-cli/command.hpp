// A command, declared once for the parser, the help, the manual and the shell's completion.
#pragma once
#include <map>

#include "kardia/protocol/protocol.hpp"

namespace kardia {
struct Shard;
}

namespace kardia::cli {

struct Option {
  std::string name;   // "--jobs", or "FILE" for a positional one
  std::string value;  // what follows it in the help; a flag has none
  std::string help;
  std::string short_name;
  bool is_required = false;
  bool repeats = false;
  Strings choices;

  bool is_positional() const { return !name.starts_with('-'); }
  std::string full_help() const {
    return help + (choices.empty() ? "" : " One of: " + join(choices, ", ") + ".") +
           (repeats && !is_positional() ? " Repeatable." : "");
  }
};

// What was given, by the options' names. A bad value is a UsageError.
struct Arguments {
  std::map<std::string, Strings> values;

  Strings all(const std::string& name) const { return values.contains(name) ? values.at(name) : Strings{}; }
  bool has(const std::string& name) const { return !all(name).empty(); }
  std::optional<std::string> text(const std::string& name) const {
    return has(name) ? std::optional(values.at(name).back()) : std::nullopt;
  }
  const std::string& required(const std::string& name) const { return values.at(name).back(); }
  double number(const std::string& name, double usual, double least, double most) const;
  std::size_t whole(const std::string& name, std::size_t usual, std::size_t least, std::size_t most) const;
  // From the file that this option names, if it is given, and from --set.
  Protocol protocol(const std::string& name) const;
};

double parse_bounded(std::string_view name, std::string_view text, double least, double most);
std::size_t parse_whole(std::string_view name, std::string_view text, std::size_t least, std::size_t most);
Shard parse_shard(const std::string& text);

struct Command {
  std::string name, summary;
  std::vector<Option> options;
  std::string example;
  // False if some input failed, or a comparison found a difference.
  bool (*run)(const Arguments&);
};

const std::vector<Command>& commands();
// Those that every command takes.
const std::vector<Option>& common_options();

Option set_option();
Option jobs_option();
Option lent_protocol_option();
Option output_option();
Option seed_option();
inline constexpr std::size_t largest_seed = std::size_t{1} << 53U;

inline constexpr const char* program_summary =
    "Batch analysis of heartbeat intervals: phasic responses, HRV and DFA";
inline constexpr const char* help_hint = "`kardia-cli help COMMAND` shows the options of a command.";
inline constexpr const char* exit_statuses =
    "The exit status is 0 if all went well. It is 1 if a file could not be read or written, or if compare "
    "found a difference. It is 2 if the command or the protocol has a mistake, and then nothing ran.";

Command analyze_command();
Command check_command();
Command compare_command();
Command detect_command();
Command init_command();
Command inspect_command();
Command merge_command();
Command precision_command();
Command report_command();
Command review_command();
Command run_command();
Command schema_command();
Command simulate_command();
Command stats_command();
Command sweep_command();

}  // namespace kardia::cli
