// The commands as a page of the docs, as a man page, and as bash completion.
#include <fmt/core.h>

#include "command.hpp"
#include "kardia/text/build_info.hpp"
#include "pages.hpp"

namespace kardia::reference {
namespace {

constexpr const char* streams = "Data go to standard output, and messages and progress to standard error.";

std::string spelling(const cli::Option& option) {
  return (option.short_name.empty() ? "" : option.short_name + ", ") + option.name +
         (option.value.empty() ? "" : " " + option.value);
}

std::string synopsis(const cli::Command& command) {
  std::string text = "kardia-cli " + command.name;
  for (const cli::Option& option : command.options) {
    if (!option.is_required) continue;
    text += " " + (option.is_positional() ? option.name : option.short_name + " " + option.value) +
            (option.repeats ? "..." : "");
  }
  return text;
}

std::string option_table(const std::vector<cli::Option>& options) {
  std::string text = options.empty() ? "" : table_head({"argument", "meaning"});
  for (const cli::Option& option : options) text += table_row({code(spelling(option)), option.full_help()});
  return text;
}

std::string roff(std::string_view text) {
  return "\\&" + replace_all(replace_all(text, "\\", "\\e"), "-", "\\-") + "\n";
}

std::string roff_options(const std::vector<cli::Option>& options) {
  std::string text;
  for (const cli::Option& option : options)
    text += ".TP\n.B\n" + roff(spelling(option)) + roff(option.full_help());
  return text;
}

}  // namespace

std::string commands_page() {
  std::string text = fmt::format(
      "# Commands\n\n{}\n\n{} A measure that is empty for a stated reason is a result, not a failure.\n\n"
      "`kardia-cli --version` prints the version. {} So does `--help`. Every command also takes:\n{}",
      streams, cli::exit_statuses, cli::help_hint, option_table(cli::common_options()));
  for (const cli::Command& command : cli::commands()) {
    text += fmt::format("\n## {}\n\n`{}`\n\n{}\n{}\nExample: `{}`\n", command.name, synopsis(command),
                        command.summary, option_table(command.options), command.example);
  }
  return text;
}

std::string manual_page() {
  std::string text = fmt::format(
      ".TH KARDIA\\-CLI 1 \"\" \"kardia-cli {}\"\n.SH NAME\nkardia\\-cli \\- {}\n.SH SYNOPSIS\n"
      ".B kardia\\-cli\nCOMMAND [OPTIONS]\n.br\n.B kardia\\-cli help\n[COMMAND]\n.SH "
      "DESCRIPTION\n{}\n.PP\n{}\n.SH OPTIONS\n{}.SH COMMANDS\n",
      program_version, cli::program_summary, streams, cli::exit_statuses,
      roff_options(cli::common_options()));
  for (const cli::Command& command : cli::commands())
    text += ".SS\n" + roff(synopsis(command)) + roff(command.summary) + roff_options(command.options) +
            ".PP\n" + roff("Example: " + command.example);
  return text +
         ".SH FILES\nUnder the installation's prefix, the manual is in share/doc/kardia\\-cli, and ready "
         "protocols, examples and the schema are in share/kardia\\-cli.\n";
}

std::string bash_completion() {
  Strings names;
  std::string cases;
  for (const cli::Command& command : cli::commands()) {
    names.push_back(command.name);
    Strings flags{"--help"};
    Strings choices;
    for (const auto* options : {&command.options, &cli::common_options()}) {
      for (const cli::Option& option : *options) {
        if (option.is_positional()) {
          choices = option.choices;
          continue;
        }
        flags.push_back(option.name);
        if (!option.value.empty())
          cases += fmt::format("    \"{} {} \"*) words='{}' ;;\n", command.name, option.name,
                               join(option.choices, " "));
      }
    }
    cases += fmt::format("    \"{0} \"*\" -\"*) words='{1}' ;;\n    \"{0} \"*) words='{2}' ;;\n",
                         command.name, join(flags, " "), join(choices, " "));
  }
  cases += fmt::format("    \"help help \"*) words='{}' ;;\n", join(names, " "));
  return fmt::format(R"(# shellcheck shell=bash
_kardia_cli() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} words=
  case "${{COMP_WORDS[1]}} ${{COMP_WORDS[COMP_CWORD - 1]}} $current" in
{}  esac
  ((COMP_CWORD > 1)) || words='{} help --help --version'
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _kardia_cli kardia-cli
)",
                     cases, join(names, " "));
}

}  // namespace kardia::reference
