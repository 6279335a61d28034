#include "models/files.hpp"

#include <fmt/format.h>

#include <cctype>
#include <cerrno>
#include <fstream>
#include <system_error>
#include <vector>

#include "cp/model/limits.hpp"

namespace seqcp {

Source read_source(const std::filesystem::path& path, const TextReading& reading) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) throw Error(path.string() + ": is a folder, not a file");
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    const std::string cause = std::generic_category().message(errno);
    throw Error(fmt::format("{}: cannot be read: {}", path.string(), cause));
  }
  std::string text;
  // A pipe has no size, which reads as the greatest number.
  if (const std::uintmax_t size = std::filesystem::file_size(path, ignored); size <= limits::file_bytes)
    text.reserve(size);
  std::vector<char> block(std::size_t{1} << 16);
  while (file.read(block.data(), std::ssize(block)).gcount() > 0) {
    text.append(block.data(), file.gcount());
    if (text.size() > limits::file_bytes)
      throw Error(fmt::format("{}: a file may have at most {} bytes", path.string(), limits::file_bytes));
  }
  if (file.bad()) throw Error(path.string() + ": cannot be read to its end");
  if (text.starts_with("PK\x03\x04") || text.starts_with("\xD0\xCF\x11\xE0"))
    throw Error(path.string() + ": this is a workbook or an archive; save each sheet as a CSV file");
  return decode({path.lexically_normal().string(), std::move(text)}, reading);
}

std::string extension_of(const std::filesystem::path& path) {
  std::string extension = path.extension().string();
  for (char& c : extension) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return extension;
}

}  // namespace seqcp
