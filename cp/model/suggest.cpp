#include "cp/model/suggest.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>

namespace seqcp {
namespace {

constexpr std::size_t longest_name = 100;

bool same_letter(char a, char b) {
  return std::tolower(static_cast<unsigned char>(a)) == std::tolower(static_cast<unsigned char>(b));
}

/// Insertions, deletions, changes and swaps of neighbours. Case is free.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (same_letter(a[i - 1], b[j - 1]) ? 0 : 1)});
      if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) && same_letter(a[i - 2], b[j - 1])) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::string suggestion(std::string_view name, const std::vector<std::string>& known) {
  if (name.size() > longest_name) return "";
  const std::string* best = nullptr;
  std::size_t fewest = longest_name;
  for (const auto& candidate : known) {
    if (candidate == name || candidate.size() > longest_name) continue;
    const std::size_t allowed = std::min<std::size_t>(3, std::max(name.size(), candidate.size()) / 3);
    const std::size_t edits = edit_distance(name, candidate);
    if (edits <= allowed && edits < fewest) {
      best = &candidate;
      fewest = edits;
    }
  }
  return best != nullptr ? "; did you mean '" + *best + "'?" : "";
}

}  // namespace seqcp
