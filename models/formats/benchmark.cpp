#include "models/formats/benchmark.hpp"

#include <fmt/format.h>

#include <array>

namespace seqcp {

BenchmarkFormat tsp_format();
BenchmarkFormat sop_format();
BenchmarkFormat tsptw_format();
BenchmarkFormat ptp_format();
BenchmarkFormat cordeau_format();
BenchmarkFormat vrplib_format();
BenchmarkFormat solomon_format();
BenchmarkFormat li_lim_format();
BenchmarkFormat patterson_format();
BenchmarkFormat progen_max_format();
BenchmarkFormat psplib_format();
BenchmarkFormat scppa_format();
BenchmarkFormat clautiaux_format();
BenchmarkFormat strip_format();
BenchmarkFormat packlib_format();
BenchmarkFormat bin_classes_format();
BenchmarkFormat gendreau_format();

namespace {

const auto& formats() {
  // The top of a ProGen/max file can pass for a damaged one of Cordeau's, so it comes first.
  static const std::array list{progen_max_format(), cordeau_format(), scppa_format(),   psplib_format(),
                               clautiaux_format(),  strip_format(),   packlib_format(), bin_classes_format(),
                               gendreau_format(),   vrplib_format(),  solomon_format(), li_lim_format(),
                               patterson_format(),  tsp_format(),     sop_format(),     tsptw_format(),
                               ptp_format()};
  return list;
}

}  // namespace

const BenchmarkFormat* recognise_benchmark(const Source& source) {
  // A large JSON file is often one line, which each of the other formats would take long to split into words.
  const bool is_json =
      source.name.ends_with(".json") && source.text.find_first_of("[{") == source.text.find_first_not_of(" \t\n");
  for (const BenchmarkFormat& format : formats()) {
    if ((!is_json || format.name == ptp_format().name) && format.recognises(source.text)) return &format;
  }
  return nullptr;
}

int chosen_instance(const Source& source, const ReadOptions& options, int count) {
  if (!options.instance && count > 1) {
    throw Error(
        fmt::format("{} has {} instances; choose one with --instance, from 1 to {}", source.name, count, count));
  }
  const int number = options.instance.value_or(1);
  if (number < 1 || number > count) {
    throw Error(fmt::format("{} has no instance {}: it has only {}", source.name, number, count));
  }
  return number - 1;
}

std::string benchmark_format_names() {
  std::string names;
  for (const BenchmarkFormat& format : formats()) names.append(names.empty() ? "" : ", ").append(format.name);
  return names;
}

}  // namespace seqcp
