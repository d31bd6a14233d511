// Parses the call, runs one command, and turns its outcome into an exit status.
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "command.hpp"
#include "kardia/system/heap.hpp"
#include "kardia/system/log.hpp"
#include "kardia/system/parallel.hpp"
#include "kardia/system/process.hpp"
#include "kardia/system/temporary_file.hpp"
#include "kardia/text/build_info.hpp"
#include "kardia/text/error.hpp"

namespace kardia::cli {
namespace {

enum Exit { done = 0, failed = 1, refused = 2 };

void declare(CLI::App& app, const Option& option, Arguments& arguments) {
  const std::string names = option.short_name.empty() ? option.name : option.short_name + "," + option.name;
  Strings& values = arguments.values[option.name];
  if (option.value.empty() && !option.is_positional()) {
    app.add_flag_callback(
        names, [&values] { values.emplace_back("on"); }, option.help);
    return;
  }

  const auto take = [&values, &option](const CLI::results_t& given) {
    for (const std::string& value : given) {
      if (value.empty()) fail<UsageError>("{} is empty; give it a value", option.name);
      if (!option.choices.empty() && !contains(option.choices, value))
        fail<UsageError>("{} must be one of {}, not {}", option.name, quote_list(option.choices),
                         quote(value));
    }
    values = given;
    return true;
  };
  CLI::Option* declared = app.add_option(names, CLI::callback_t(take), option.full_help())
                              ->type_name(option.value)
                              ->required(option.is_required);
  if (option.repeats) declared->take_all();
  if (option.repeats && option.is_positional()) declared->expected(1, -1)->allow_extra_args();
}

// The command that the call names, if it names one.
const Command* named_command(std::span<char*> words) {
  const auto first = std::find_if(words.begin(), words.end(), [](const char* word) { return *word != '-'; });
  if (first == words.end()) return nullptr;
  Strings names;
  for (const Command& command : commands()) {
    if (command.name == *first) return &command;
    names.push_back(command.name);
  }
  fail<UsageError>("{} is not a command{}", quote(*first), suggest(*first, names));
}

// "help" and "help COMMAND" are other ways to say --help.
void translate_help(std::span<char*> words) {
  static std::string flag = "--help";
  if (words.empty() || std::string_view(words[0]) != "help") return;
  if (words.size() > 2) fail<UsageError>("help takes one command, as in: kardia-cli help run");
  words[0] = flag.data();
  if (words.size() == 2 && std::string_view(words[1]) == "help") words[1] = flag.data();
  std::reverse(words.begin(), words.end());
}

Exit run(std::span<char*> words) {
  translate_help(words.subspan(1));
  const Command* chosen = named_command(words.subspan(1));
  Arguments arguments;
  CLI::App app(program_summary, "kardia-cli");
  app.set_version_flag("--version", std::string("kardia-cli ") + program_version);
  app.footer(fmt::format("{}\n\n{}", help_hint, exit_statuses))->require_subcommand(1);
  for (const Option& option : common_options()) declare(app, option, arguments);
  for (const Command& command : commands()) {
    // Declaring the other commands would slow each start.
    if (chosen != nullptr && chosen != &command) continue;
    CLI::App& parser =
        *app.add_subcommand(command.name, command.summary)->footer("Example: " + command.example);
    for (const auto& options : {&command.options, &common_options()})
      for (const Option& option : *options) declare(parser, option, arguments);
  }
  try {
    app.parse(static_cast<int>(words.size()), words.data());
  } catch (const CLI::CallForHelp&) {
    print(app.help());
    return done;
  } catch (const CLI::CallForVersion& version) {
    print(std::string(version.what()) + "\n");
    return done;
  } catch (const CLI::ParseError& error) {
    fail<UsageError>("{}; see kardia-cli {}--help", error.what(),
                     chosen != nullptr ? chosen->name + " " : "");
  }
  set_verbosity(arguments.has("--quiet")
                    ? Verbosity::quiet
                    : (arguments.has("--verbose") ? Verbosity::verbose : Verbosity::normal));
  set_thread_count(arguments.whole("--jobs", 0, 1, 1024));
  const bool is_sound = chosen->run(arguments);
  finish_printing();
  return is_sound ? done : failed;
}

}  // namespace
}  // namespace kardia::cli

int main(int argc, char** argv) {
  using namespace kardia;
  clean_up_on_signals();
  keep_freed_memory();
  try {
    return cli::run({argv, static_cast<std::size_t>(argc)});
  } catch (const UsageError& error) {
    log_error(error.what());
    return cli::refused;
  } catch (const std::bad_alloc&) {
    log_error("there is not enough memory; lower --jobs, or give the job more");
  } catch (const std::exception& error) {
    log_error(error.what());
  }
  return cli::failed;
}
