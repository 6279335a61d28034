#include <fmt/format.h>

#include <algorithm>
#include <string_view>

#include "cp/data/cell_reader.hpp"
#include "cp/data/table_files.hpp"

namespace seqcp {
namespace {

/// Splits RFC 4180 text into records. Blanks around a field are dropped unless they are quoted.
class Records {
 public:
  explicit Records(std::shared_ptr<const Source> source) : source_(std::move(source)), rest_(source_->text) {
    if (rest_.starts_with("\xEF\xBB\xBF")) rest_.remove_prefix(3);
  }

  /// The next record that has something in it; empty at the end.
  std::vector<std::string> next() {
    while (!rest_.empty()) {
      first_line_ = line_;
      std::vector<std::string> fields{field()};
      while (take(',')) fields.push_back(field());
      take('\r');
      take('\n');
      ++line_;
      if (std::any_of(fields.begin(), fields.end(), [](const std::string& text) { return !text.empty(); }))
        return fields;
    }
    return {};
  }

  /// Where the last record began.
  Location place() const { return {source_, first_line_, 0}; }

 private:
  bool take(char wanted) {
    if (!rest_.starts_with(wanted)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::string_view up_to(std::string_view stops) {
    const std::string_view text = rest_.substr(0, rest_.find_first_of(stops));
    rest_.remove_prefix(text.size());
    return text;
  }

  std::string field() {
    while (take(' ') || take('\t')) {
    }
    if (!take('"')) return std::string(binding::trim(up_to(",\r\n")));
    const Location opening{source_, line_, 0};
    std::string text;
    for (;;) {
      text += up_to("\"");
      if (!take('"')) throw Error(opening, "a quote is never closed");
      if (!take('"')) break;
      text += '"';
    }
    line_ += static_cast<int>(std::count(text.begin(), text.end(), '\n'));
    if (!binding::trim(up_to(",\r\n")).empty()) {
      throw Error(opening, "text follows a closing quote; write a quote inside quotes as \"\"");
    }
    return text;
  }

  std::shared_ptr<const Source> source_;
  std::string_view rest_;
  int line_ = 1;
  int first_line_ = 0;
};

void check_header(const DataTable& table) {
  const std::vector<std::string>& names = table.columns;
  if (names.empty()) throw Error(table.where, "the file is empty; its first line must name the columns");
  if (const auto blank = std::find(names.begin(), names.end(), ""); blank != names.end()) {
    throw Error(table.where, fmt::format("column {} has no name", blank - names.begin() + 1));
  }
  if (names.size() == 1 && names[0].find_first_of(";\t") != std::string::npos) {
    throw Error(table.where, "columns must be separated by commas");
  }
}

}  // namespace

void read_csv(const Source& source, const std::string& table_name, Data& data) {
  Records records(std::make_shared<const Source>(source));
  if (source.text.find('\0') != std::string::npos) throw Error(records.place(), "this is not UTF-8 text");
  DataTable table;
  table.name = table_name;
  table.columns = records.next();
  table.where = records.place();
  check_header(table);
  for (std::vector<std::string> fields = records.next(); !fields.empty(); fields = records.next()) {
    if (fields.size() != table.columns.size()) {
      throw Error(records.place(), fmt::format("expected {} cells, as in the header, but found {}",
                                               table.columns.size(), fields.size()));
    }
    std::vector<Cell>& row = table.rows.emplace_back(fields.size());
    for (std::size_t i = 0; i < fields.size(); ++i) {
      if (!fields[i].empty()) row[i] = std::move(fields[i]);
    }
    table.places.push_back(records.place());
  }
  data.tables.push_back(std::move(table));
}

}  // namespace seqcp
