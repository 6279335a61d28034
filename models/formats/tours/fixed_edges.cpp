#include "models/formats/tours/fixed_edges.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "cp/model/program.hpp"

namespace seqcp {
namespace {

constexpr std::string_view fixed_edges_keyword = "FIXED_EDGES_SECTION";

/// Builds the conditions as checked terms, not as text, since a model may redefine any word of the language.
class EdgeConditions {
 public:
  EdgeConditions(const Instance& instance, int family, Location where)
      : family_(family),
        table_(instance.program->families[family].table),
        stops_(instance.tables[table_]),
        ends_(instance.families[family]),
        where_(std::move(where)) {}

  Term edge(const std::string& from_id, const std::string& to_id, bool directed) const {
    const int from = node(from_id);
    const int to = node(to_id);
    if (!is_stop(from) && !is_stop(to)) throw Error(where_, "a fixed edge cannot join two ends of routes");
    Term condition = directed ? leg(from, to) : test(Op::logical_or, {leg(from, to), leg(to, from)});
    for (const int end : {from, to}) {
      if (is_stop(end)) condition = test(Op::logical_and, {test(Op::served, {row(end)}, family_), condition});
    }
    return condition;
  }

 private:
  bool is_stop(int node) const { return stops_.visits[node].stop; }

  int node(const std::string& id) const {
    const auto found = stops_.row_by_id.find(id);
    const auto is_its_visit = [&](int visit) { return stops_.row_of(visit) == found->second; };
    if (found != stops_.row_by_id.end() && (is_stop(found->second) || std::ranges::any_of(ends_.starts, is_its_visit) ||
                                            std::ranges::any_of(ends_.ends, is_its_visit))) {
      return found->second;
    }
    throw Error(where_,
                fmt::format("node {} has a fixed edge, but is neither a stop nor a route's end in the model", id));
  }

  /// A route's end is a different visit from its row's own, so compare rows there.
  Term leg(int from, int to) const {
    if (!is_stop(from)) return test(Op::equal, {row_of(neighbour(Op::previous, to)), row(from)});
    const Term next = neighbour(Op::next, from);
    return test(Op::equal, {is_stop(to) ? next : row_of(next), row(to)});
  }

  Term term(Op op, Type type, int ref, std::vector<Term> args) const {
    Term made;
    made.op = op;
    made.type = type;
    made.decided = op != Op::constant;
    made.ref = ref;
    made.args = std::move(args);
    made.where = where_;
    return made;
  }
  Type row_type() const { return {.kind = Kind::row, .table = table_}; }
  Term test(Op op, std::vector<Term> args, int ref = -1) const {
    return term(op, {.kind = Kind::boolean}, ref, std::move(args));
  }
  Term row(int node) const {
    Term constant = term(Op::constant, row_type(), -1, {});
    constant.value = node;
    return constant;
  }
  Term neighbour(Op op, int node) const { return term(op, row_type(), family_, {row(node)}); }
  Term row_of(const Term& visit) const { return term(Op::row_of, row_type(), table_, {visit}); }

  int family_;
  int table_;
  const Table& stops_;
  const Family& ends_;
  Location where_;
};

int family_over_stops(const Program& program, const Location& where) {
  const auto orders_stops = [&](const FamilyDeclaration& family) {
    return program.tables[family.table].name == "stops";
  };
  if (std::ranges::count_if(program.families, orders_stops) != 1)
    throw Error(where, "the file has fixed edges, which need a model with exactly one sequence variable over 'stops'");
  return static_cast<int>(std::ranges::find_if(program.families, orders_stops) - program.families.begin());
}

}  // namespace

void read_fixed_edges(const TsplibFile& file, bool directed, Data& data) {
  if (!file.has(fixed_edges_keyword)) return;
  const TsplibFile::Section& section = file.section(fixed_edges_keyword);
  std::vector<Word> words = section.words();
  if (!words.empty() && words.back().text == "-1") words.pop_back();
  if (words.size() % 2 != 0) file.fail(words.back(), "a fixed edge needs two nodes");
  // Not marked as a benchmark table, so that a program that calls `instantiate` itself is warned that it is ignored.
  DataTable edges{std::string(fixed_edges_keyword), {"from", "to", "directed"}, {}, {}, false,
                  file.place_of(section.heading)};
  std::set<std::pair<int, int>> seen;
  for (std::size_t i = 0; i < words.size(); i += 2) {
    const int from = file.node(words[i], "an end of a fixed edge");
    const int to = file.node(words[i + 1], "an end of a fixed edge");
    if (from == to) file.fail(words[i + 1], "a fixed edge must join two different nodes");
    if (!seen.insert(directed || from < to ? std::pair(from, to) : std::pair(to, from)).second) continue;
    edges.rows.push_back({std::to_string(from), std::to_string(to), directed ? 1.0 : 0.0});
    edges.places.push_back(file.place_of(words[i]));
  }
  if (!edges.rows.empty()) data.tables.push_back(std::move(edges));
}

std::optional<DataTable> take_fixed_edges(Data& data) {
  // The benchmark file's tables come first, and a user's file may have a table of any name.
  const auto found = std::ranges::find_if(data.tables, [&](const DataTable& table) {
    return table.name == fixed_edges_keyword && table.where.source == data.tables.front().where.source &&
           data.tables.front().benchmark;
  });
  if (found == data.tables.end()) return std::nullopt;
  DataTable edges = std::move(*found);
  data.tables.erase(found);
  return edges;
}

void add_fixed_edge_rules(const DataTable& edges, Instance& instance) {
  // The instance's matrices may point into the program that it was bound with.
  struct Programs {
    std::shared_ptr<const Program> bound;
    Program extended;
  };
  const auto programs = std::make_shared<Programs>(Programs{instance.program, *instance.program});
  const int family = family_over_stops(*instance.program, edges.where);
  for (std::size_t i = 0; i < edges.rows.size(); ++i) {
    const auto& from = std::get<std::string>(edges.rows[i][0]);
    const auto& to = std::get<std::string>(edges.rows[i][1]);
    RuleDeclaration& rule = programs->extended.rules.emplace_back();
    rule.name = fmt::format("fixed edge {}-{}", from, to);
    rule.where = edges.places[i];
    rule.condition =
        EdgeConditions(instance, family, rule.where).edge(from, to, std::get<double>(edges.rows[i][2]) != 0);
  }
  instance.program = std::shared_ptr<const Program>(programs, &programs->extended);
}

}  // namespace seqcp
