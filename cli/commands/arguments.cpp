#include "cli/commands/arguments.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>
#include <functional>
#include <limits>
#include <thread>

#include "cp/model/suggest.hpp"

namespace seqcp::cli {
namespace {

constexpr double longest_time_limit = 1e9;  // seconds; the clock's nanoseconds overflow not far above
constexpr int most_threads = 1024;

CLI::Option* add_option(CLI::App& command, const std::string& flag, const std::string& value_name,
                        const std::string& description, const std::function<void(const std::string&)>& take) {
  return command.add_option_function<std::string>(flag, take, description)->type_name(value_name);
}

/// CLI11's own conversions read "010" as octal and let "nan" through.
template <class Number>
Number number_in(const std::string& text, Number low, Number high, std::string_view demand) {
  Number value{};
  const char* last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data(), last, value);
  if (error == std::errc() && end == last && value >= low && value <= high) return value;
  throw Error(fmt::format("{}, not '{}'", demand, text));
}

template <class Number>
Number non_negative_integer(const std::string& text, std::string_view flag) {
  return number_in<Number>(text, 0, std::numeric_limits<Number>::max(),
                           fmt::format("{} needs an integer from 0", flag));
}

Distances distances_named(const std::string& name) {
  if (name == "exact") return Distances::exact;
  if (name == "nearest") return Distances::nearest;
  if (name == "dimacs") return Distances::dimacs;
  throw Error(fmt::format("--distances needs exact, nearest or dimacs, not '{}'", name));
}

void set_parameter(Arguments& arguments, const std::string& setting) {
  const auto equals = setting.find('=');
  if (equals == std::string::npos || equals == 0)
    throw Error(fmt::format("--param needs NAME=VALUE, not '{}'", setting));
  arguments.parameters[setting.substr(0, equals)] = setting.substr(equals + 1);
}

void add_inputs(CLI::App& command, Arguments& arguments) {
  command.add_option("MODEL", arguments.model, "A .seq file, or the name of a built-in model")
      ->required()
      ->type_name("");
  command.add_option("DATA", arguments.data, "A benchmark file, CSV or JSON tables, or a folder of tables")
      ->type_name("");
  command.add_option("--param", "Set a parameter of the model; may be repeated")
      ->type_name("NAME=VALUE")
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)
      ->each([&](const std::string& setting) { set_parameter(arguments, setting); });
  add_option(command, "--distances", "RULE", "Round Euclidean distances: exact, nearest or dimacs",
             [&](const std::string& name) { arguments.distances = distances_named(name); });
  add_option(
      command, "--instance", "N", "Which instance of a file that has several, from 1", [&](const std::string& text) {
        arguments.instance = number_in(text, 1, std::numeric_limits<int>::max(), "--instance needs an integer from 1");
      });
  add_option(command, "--encoding", "NAME", "The code page of files that are not Unicode, such as windows-1251",
             [&](const std::string& name) { arguments.encoding = name; });
  add_option(command, "--initial", "PLAN", "An earlier plan: the search starts from it, and rules may read it",
             [&](const std::string& path) { arguments.initial = path; });
}

void add_search_options(CLI::App& command, SolveOptions& options) {
  options.threads = std::clamp(static_cast<int>(std::thread::hardware_concurrency()), 1, most_threads);
  add_option(command, "--time-limit", "S", "Seconds from start to exit (10 if nothing else ends the search)",
             [&](const std::string& text) {
               options.time_limit = number_in(text, 0.0, longest_time_limit, "--time-limit needs a number of seconds");
             });
  add_option(command, "--moves", "N", "Stop after N moves; with one thread, a seed then always gives the same plan",
             [&](const std::string& text) { options.moves = non_negative_integer<std::int64_t>(text, "--moves"); });
  add_option(command, "--threads", "N", "How many threads search (all cores)", [&](const std::string& text) {
    options.threads =
        number_in(text, 1, most_threads, fmt::format("--threads needs a number from 1 to {}", most_threads));
  });
  add_option(command, "--seed", "N", "Seed of the random choices (1)",
             [&](const std::string& text) { options.seed = non_negative_integer<std::uint64_t>(text, "--seed"); });
  command.add_flag("--exact", options.exact, "Search until the answer is proved");
  command.add_flag("--stats", options.stats, "Report the search's speed and each rule's share of the time");
}

void require_command(const std::vector<std::string>& words) {
  const std::vector<std::string> commands{"solve", "check", "init", "models"};
  if (words.empty()) throw Error("expected a command: solve, check, init or models; see `seqcp --help`");
  if (words[0].starts_with('-') || std::find(commands.begin(), commands.end(), words[0]) != commands.end()) return;
  const std::string hint = suggestion(words[0], commands);
  throw Error(fmt::format("unknown command '{}'{}", words[0], hint.empty() ? "; see `seqcp --help`" : hint));
}

}  // namespace

Arguments parse_arguments(const std::vector<std::string>& words) {
  require_command(words);
  Arguments arguments;
  CLI::App app("Solves routing and scheduling problems that a model file states.", "seqcp");
  app.set_version_flag("--version", "seqcp " SEQCP_VERSION);
  app.require_subcommand(1);

  CLI::App& solve = *app.add_subcommand("solve", "Find a plan");
  add_inputs(solve, arguments);
  add_search_options(solve, arguments.options);
  solve.add_option("--output", "Also write the plan to a .json, .csv, .geojson or .sol file; may be repeated")
      ->type_name("FILE")
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)
      ->each([&](const std::string& path) { arguments.outputs.push_back(path); });
  add_option(solve, "--report", "FILE.html", "Also write a page that shows the plan",
             [&](const std::string& path) { arguments.report = path; });
  solve.add_flag("--quiet", arguments.quiet, "Show no progress");

  CLI::App& init = *app.add_subcommand("init", "Write a starter model and sample tables; no file is overwritten");
  init.add_option("DIR", arguments.folder, "The folder, which is created if it is missing")->required()->type_name("");
  init.add_option("MODEL", arguments.model, "The model to start from (fleet)")->type_name("");

  CLI::App& check = *app.add_subcommand("check", "List the rules that a plan breaks, and what it costs");
  add_inputs(check, arguments);
  check.add_option("--plan", arguments.plan, "A .json or .sol plan, with or without times")
      ->required()
      ->type_name("PLAN");
  check.add_flag("--json", arguments.json, "Print the verdict as JSON");

  CLI::App& models = *app.add_subcommand("models", "List the built-in models, or print one");
  models.add_option("NAME", arguments.model, "The model to print")->type_name("");

  app.footer(R"(Examples:
  seqcp init today                            write a starter model and sample tables
  seqcp solve fleet today --report plan.html  plan them, and draw the plan
  seqcp solve --help                          list the flags of a command)");
  solve.footer(R"(Examples:
  seqcp solve fleet today --output plan.json --report plan.html
  seqcp solve today/model.seq today --time-limit 60 --initial plan.json
  seqcp solve fleet today --threads 1 --moves 20000 --seed 2

Exit code: 0 with a plan that holds, 1 without, 2 for bad input or usage.)");
  init.footer("Examples:\n  seqcp init today\n  seqcp init shuttle darp");
  check.footer(R"(Examples:
  seqcp check fleet today --plan plan.json

Exit code: 0 if the plan holds, 1 if not, 2 for bad input or usage.)");
  models.footer("Examples:\n  seqcp models\n  seqcp models darp");

  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
    arguments.command = solve.parsed()   ? Command::solve
                        : check.parsed() ? Command::check
                        : init.parsed()  ? Command::init
                                         : Command::models;
  } catch (const CLI::CallForVersion& version) {
    arguments.help = fmt::format("{}\n", version.what());
  } catch (const CLI::CallForHelp&) {
    arguments.help = app.help();
  } catch (const CLI::ParseError& error) {
    throw Error(fmt::format("{}; see `seqcp {}--help`", error.what(), words[0].starts_with('-') ? "" : words[0] + " "));
  }
  return arguments;
}

}  // namespace seqcp::cli
