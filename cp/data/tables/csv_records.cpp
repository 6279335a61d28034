#include "cp/data/tables/csv_records.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cp/data/tables/cell_text.hpp"
#include "cp/model/limits.hpp"

namespace seqcp::binding {

CsvRecords::CsvRecords(std::shared_ptr<const Source> source, char separator)
    : source_(std::move(source)), rest_(source_->text), separator_(separator) {
  if (rest_.starts_with("\xEF\xBB\xBF")) rest_.remove_prefix(3);
}

std::vector<std::string> CsvRecords::next() {
  const std::span<const std::string_view> fields = next_in_place();
  return {fields.begin(), fields.end()};
}

std::span<const std::string_view> CsvRecords::next_in_place() {
  fields_.clear();
  unescaped_.clear();
  while (!rest_.empty()) {
    first_line_ = line_;
    do {
      if (fields_.size() == limits::columns)
        fail(rest_, fmt::format("a file may have at most {} columns", limits::columns));
      const std::string_view text = field();
      fields_.emplace_back(text.data(), text.size());
    } while (take(separator_));
    take('\r');
    take('\n');
    ++line_;
    if (!std::ranges::all_of(fields_, &std::string_view::empty)) break;
    fields_.clear();
  }
  return fields_;
}

std::optional<std::string> CsvRecords::misfit(std::size_t names) const {
  const std::size_t found = fields_.size();
  if (found >= names && std::ranges::all_of(std::span(fields_).subspan(names), &std::string_view::empty))
    return std::nullopt;
  return fmt::format("expected {} cells, as in the header, but found {}{}", names, found,
                     found > names && separator_ == ',' ? "; a cell with a comma in it needs quotes" : "");
}

std::size_t CsvRecords::fields_left() const {
  std::size_t count = 0;
  for (const char letter : rest_) count += static_cast<std::size_t>(letter == separator_) + (letter == '\n' ? 1 : 0);
  return count;
}

bool CsvRecords::take(char wanted) {
  if (rest_.empty() || rest_.front() != wanted) return false;
  rest_.remove_prefix(1);
  return true;
}

std::string_view CsvRecords::up_to_separator() {
  std::size_t size = 0;
  while (size < rest_.size() && rest_[size] != separator_ && rest_[size] != '\n' && rest_[size] != '\r') ++size;
  const std::string_view text = rest_.substr(0, size);
  rest_.remove_prefix(size);
  // Leading blanks are already gone, and few fields have trailing ones.
  return text.empty() || text.back() > ' ' ? text : trim(text);
}

std::string_view CsvRecords::field() {
  while (take(' ') || (separator_ != '\t' && take('\t'))) {
  }
  return !rest_.empty() && rest_.front() == '"' ? quoted_field() : up_to_separator();
}

std::string_view CsvRecords::quoted_field() {
  const std::string_view opening = rest_;
  take('"');
  std::string* unescaped = nullptr;
  std::string_view text;
  for (;;) {
    const std::size_t quote = rest_.find('"');
    if (quote == std::string_view::npos) fail(opening, "a quote is never closed");
    text = rest_.substr(0, quote);
    rest_.remove_prefix(quote + 1);
    if (!take('"')) break;
    if (unescaped == nullptr) unescaped = &unescaped_.emplace_back();
    unescaped->append(text).push_back('"');
  }
  if (unescaped != nullptr) text = unescaped->append(text);
  if (!up_to_separator().empty()) fail(opening, "text follows a closing quote; write a quote inside quotes as \"\"");
  line_ += static_cast<int>(std::ranges::count(text, '\n'));
  return trim(text);
}

/// Skips the rest of the line on which the trouble began.
void CsvRecords::fail(std::string_view from, const std::string& cause) {
  rest_ = from.substr(std::min(from.size(), from.find_first_of("\r\n")));
  throw Error({source_, line_, 0}, cause);
}

}  // namespace seqcp::binding
