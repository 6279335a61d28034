// Four formats of rectangle packing. Each gives the table `items`, and one row of `containers`.

#include <fmt/format.h>

#include "models/formats/benchmark.hpp"
#include "models/formats/packing/rectangles.hpp"
#include "models/formats/sol_format.hpp"

namespace seqcp {
namespace {

class Tables {
 public:
  explicit Tables(const RectangleFile& file)
      : file_(&file),
        items_(file.empty_table("items", {"id", "width", "height"})),
        containers_(file.empty_table("containers", {"width"})) {}

  int items() const { return static_cast<int>(items_.rows.size()); }

  void set_width(const Word& width) {
    file_->add_row(containers_, width, {file_->side(width, "the container's width")});
  }

  void set_height(const Word& height) {
    containers_.columns.emplace_back("height");
    containers_.rows[0].emplace_back(file_->side(height, "the container's height"));
  }

  void add_item(const std::string& id, const Word& width, const Word& height) {
    file_->add_row(items_, width, {id, file_->side(width, "an item's width"), file_->side(height, "an item's height")});
  }

  void add_next_item(const Word& width, const Word& height) { add_item(std::to_string(items() + 1), width, height); }

  void move_into(Data& data) {
    data.tables.push_back(std::move(items_));
    data.tables.push_back(std::move(containers_));
  }

 private:
  const RectangleFile* file_;
  DataTable items_;
  DataTable containers_;
};

void read_clautiaux(const Source& source, const ReadOptions& /*options*/, Data& data) {
  RectangleFile file(source);
  const Word& dimensions = file.take("dimensions")[0];
  if (file.integer(dimensions, "the number of dimensions") != 2) file.fail(dimensions, "expected 2 dimensions");
  const int types = file.count(file.take("types")[0], "the number of item types");
  const Word& total = file.take("items")[0];
  const WordLine& container = file.take("width height");
  Tables tables(file);
  tables.set_width(container[0]);
  tables.set_height(container[1]);
  for (int type = 0; type < types; ++type) {
    const WordLine& line = file.take("width height copies value");
    for (int left = file.count(line[2], "the number of copies"); left > 0; --left)
      tables.add_next_item(line[0], line[1]);
  }
  file.expect_end();
  if (file.integer(total, "the number of items") != tables.items()) {
    file.fail(total, fmt::format("the header has {} items, but the copies add up to {}", total.text, tables.items()));
  }
  tables.move_into(data);
}

void read_strip(const Source& source, const ReadOptions& /*options*/, Data& data) {
  RectangleFile file(source);
  const int items = file.count(file.take("items")[0], "the number of items");
  Tables tables(file);
  tables.set_width(file.take("width")[0]);
  for (int item = 0; item < items; ++item) {
    const WordLine& line = file.take("number width height");
    tables.add_item(std::to_string(file.integer(line[0], "an item's number")), line[1], line[2]);
  }
  file.expect_end();
  tables.move_into(data);
}

void read_packlib(const Source& source, const ReadOptions& /*options*/, Data& data) {
  RectangleFile file(source);
  const int types = file.count(file.take("types")[0], "the number of item types");
  const WordLine& container = file.take("width height");
  Tables tables(file);
  tables.set_width(container[0]);
  if (const bool is_strip = container[1].text == "-1"; !is_strip) tables.set_height(container[1]);
  for (int type = 0; type < types; ++type) {
    const WordLine& line = file.take("number width height demand most_copies profit");
    const int number = file.integer(line[0], "an item's number");
    const int copies = file.count(line[3], "the demand");
    for (int copy = 1; copy <= copies; ++copy) {
      tables.add_item(copies == 1 ? std::to_string(number) : fmt::format("{}-{}", number, copy), line[1], line[2]);
    }
  }
  file.expect_end();
  tables.move_into(data);
}

bool is_bin_classes(std::string_view text) {
  const std::vector<WordLine> lines = split_words(text, "", 1);
  return !lines.empty() && lines[0].size() == 3 && lines[0][1].text == "PROBLEM" && lines[0][2].text == "CLASS";
}

/// Unlike the other formats, this one gives heights first.
Tables read_bin_instance(RectangleFile& file) {
  file.integer(file.take_commented("class")[0], "the class");
  const int items = file.count(file.take_commented("items")[0], "the number of items");
  file.take_commented("relative_number absolute_number");
  const WordLine& bin = file.take_commented("height width");
  Tables tables(file);
  tables.set_width(bin[1]);
  tables.set_height(bin[0]);
  for (int item = 0; item < items; ++item) {
    const WordLine& line = item == 0 ? file.take_commented("height width") : file.take("height width");
    tables.add_next_item(line[1], line[0]);
  }
  return tables;
}

void read_bin_classes(const Source& source, const ReadOptions& options, Data& data) {
  RectangleFile file(source);
  std::vector<Tables> instances;
  while (!file.at_end()) instances.push_back(read_bin_instance(file));
  instances[chosen_instance(source, options, static_cast<int>(instances.size()))].move_into(data);
}

[[noreturn]] void refuse_sol() { throw Error("a .sol file cannot hold the positions of a packing; use .json"); }

const SolFormat no_sol{
    [](const Instance&) { refuse_sol(); },
    [](const Instance&, const Plan&, const Evaluation&) -> std::string { refuse_sol(); },
    [](const Instance&, const Source&, PlanUse, std::vector<std::string>*) -> Plan { refuse_sol(); }};

}  // namespace

BenchmarkFormat clautiaux_format() {
  const auto recognises = [](std::string_view text) { return opens_with_fields(text, {1, 1, 1, 2}); };
  return {"Clautiaux", recognises, read_clautiaux, &no_sol};
}

BenchmarkFormat strip_format() {
  const auto recognises = [](std::string_view text) { return opens_with_fields(text, {1, 1, 3}); };
  return {"strip", recognises, read_strip, &no_sol};
}

BenchmarkFormat packlib_format() {
  const auto recognises = [](std::string_view text) { return opens_with_fields(text, {1, 2, 6}); };
  return {"2DPackLib", recognises, read_packlib, &no_sol};
}

BenchmarkFormat bin_classes_format() { return {"2BP", is_bin_classes, read_bin_classes, &no_sol, true}; }

}  // namespace seqcp
