#include "cli/print/statistics.hpp"

#include <fmt/format.h>
#include <sys/resource.h>

#include <fstream>
#include <ostream>
#include <sstream>
#include <utility>

#include "cli/print/text_table.hpp"

namespace seqcp::cli {
namespace {

double ratio(std::int64_t count, double over) { return over > 0 ? static_cast<double>(count) / over : 0; }

/// After a blank line, wrapped at its spaces with a hanging indent.
void print_paragraph(const std::string& text, std::ostream& out) {
  constexpr std::size_t width = 80;
  std::istringstream words(text);
  std::string line;
  for (std::string word; words >> word;) {
    if (line.empty()) {
      line = "\n ";
    } else if (line.size() + word.size() >= width) {
      out << std::exchange(line, "   ") << '\n';
    }
    line += ' ' + word;
  }
  out << line << '\n';
}

}  // namespace

Rates rates_of(const Statistics& statistics) {
  return {.moves_per_second = ratio(statistics.moves, statistics.search_seconds),
          .relaxed_per_move = ratio(statistics.relaxed_visits, static_cast<double>(statistics.moves)),
          .reinserted_per_second = ratio(statistics.reinserted_visits, statistics.search_seconds)};
}

double peak_memory_megabytes() {
  constexpr double kilo = 1024;
  // On Linux, getrusage also counts what the parent process held when it started this one.
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word;) {
    if (double kilobytes = 0; word == "VmHWM:" && status >> kilobytes) return kilobytes / kilo;
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  return static_cast<double>(usage.ru_maxrss) / kilo / kilo;
#else
  return static_cast<double>(usage.ru_maxrss) / kilo;
#endif
}

void print_statistics(const Statistics& statistics, std::ostream& out) {
  const Rates rates = rates_of(statistics);
  TextTable totals("l");
  totals.add({"seconds", fmt::format("{:.2f}", statistics.seconds)});
  totals.add({"seconds of search", fmt::format("{:.2f}", statistics.search_seconds)});
  totals.add({"moves", std::to_string(statistics.moves)});
  totals.add({"moves a second", fmt::format("{:.0f}", rates.moves_per_second)});
  totals.add({"visits relaxed a move", fmt::format("{:.1f}", rates.relaxed_per_move)});
  totals.add({"visits reinserted a second", fmt::format("{:.0f}", rates.reinserted_per_second)});
  totals.add({"nodes of exact search", std::to_string(statistics.nodes)});
  totals.add({"peak memory, MB", fmt::format("{:.1f}", peak_memory_megabytes())});
  out << "\nStatistics\n";
  totals.print(out);

  if (statistics.rules.empty()) return;
  TextTable rules("ll");
  rules.add({"rule or term", "level", "share"});
  for (const Statistics::Rule& rule : statistics.rules) {
    rules.add({rule.name, rule.level, fmt::format("{:.1f}%", 100 * rule.share)});
  }
  out << '\n';
  rules.print(out);
  for (const Statistics::Rule& rule : statistics.rules) {
    if (!rule.advice.empty()) print_paragraph(rule.name + ": " + rule.advice, out);
  }
}

}  // namespace seqcp::cli
