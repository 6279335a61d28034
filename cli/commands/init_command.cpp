#include <fmt/format.h>

#include <filesystem>
#include <ostream>

#include "cli/commands/commands.hpp"
#include "cli/commands/run.hpp"
#include "cli/export/output_file.hpp"
#include "models/starter.hpp"

namespace seqcp::cli {

int init_command(const Arguments& arguments, std::ostream& out) {
  namespace fs = std::filesystem;
  const fs::path folder = arguments.folder;
  const std::vector<Source> files = starter_files(arguments.model.empty() ? "fleet" : arguments.model);
  std::error_code error;
  for (const Source& file : files) {
    if (fs::exists(fs::symlink_status(folder / file.name, error)))
      throw Error(fmt::format("{} is already there, so nothing is written; choose another folder",
                              (folder / file.name).string()));
  }
  fs::create_directories(folder, error);
  if (error) throw Error(fmt::format("{}: cannot be made: {}", folder.string(), error.message()));
  for (const Source& file : files) {
    write_new(folder / file.name, file.text);
    out << "Wrote " << (folder / file.name).string() << '\n';
  }
  const auto quoted = [](const fs::path& path) {
    return path.string().find(' ') == std::string::npos ? path.string() : '"' + path.string() + '"';
  };
  out << fmt::format("\nPut your own rows into the tables, and run:\n  seqcp solve {} {} --report {}\n",
                     quoted(folder / "model.seq"), quoted(folder), quoted(folder / "plan.html"));
  return exit_success;
}

}  // namespace seqcp::cli
