#include "tests/cp/language/support.hpp"

#include <fmt/format.h>

#include <vector>

#include "cp/model/operators.hpp"
#include "models/load.hpp"

namespace seqcp::language_test {
namespace {

class Printer {
 public:
  explicit Printer(const Program& program) : program_(program) {
    for (const auto& rule : program.rules) learn(rule.indices);
    for (const auto& output : program.outputs) learn(output.indices);
    for (const auto& table : program.tables) learn(table.derived_from);
  }

  std::string show(const Term& term) {
    learn(term.generators);
    if (term.op == Op::constant) return fmt::format("{}", term.value);
    if (term.op == Op::text) return '"' + term.name + '"';
    if (term.op == Op::parameter) return program_.parameters[term.ref].name;
    if (term.op == Op::bound) return names_[term.ref].empty() ? "_" : names_[term.ref];
    if (term.op == Op::column) return show(term.args[0]) + "." + program_.tables[term.ref].columns[term.ref2].name;
    std::string text = head(term) + "(" + show(term.args);
    for (const auto& generator : term.generators) text += show(generator);
    return text + ")";
  }

 private:
  void learn(const std::vector<Generator>& generators) {
    for (const auto& generator : generators) {
      names_[generator.slot] = generator.name;
      names_[generator.second_slot] = generator.second_name;
    }
  }

  std::string head(const Term& term) const {
    switch (term.op) {
      case Op::matrix: return program_.matrices[term.ref].name;
      case Op::visit: return program_.visits[term.ref].name;
      case Op::variable: return program_.variables[term.ref].name;
      case Op::quantity: return program_.quantities[term.ref].name;
      case Op::route: return program_.families[term.ref].name;
      default: return std::string(operator_of(term.op).name);
    }
  }

  std::string show(const std::vector<Term>& terms) {
    std::string text;
    for (const auto& term : terms) text += (text.empty() ? "" : ", ") + show(term);
    return text;
  }

  std::string show(const Generator& generator) {
    using Over = Generator::Over;
    std::string names = generator.name.empty() ? "_" : generator.name;
    if (generator.over == Over::legs) names += " " + generator.second_name;
    std::string domain = show(generator.args);
    if (generator.over == Over::table) domain = program_.tables[generator.ref].name;
    if (generator.over == Over::visits) domain = program_.visits[generator.ref].name;
    return " for " + names + " in " + domain + (generator.filters.empty() ? "" : " where " + show(generator.filters));
  }

  const Program& program_;
  std::map<int, std::string> names_;
};

class Dump {
 public:
  template <class... Fields>
  void line(const Fields&... fields) {
    (put(fields), ...);
    text_ += '\n';
  }
  const std::string& text() const { return text_; }

 private:
  void put(const std::string& word) { text_ += word + " "; }
  void put(double number) { put(fmt::format("{}", number)); }
  void put(const Type& type) {
    put(fmt::format("<{} {} {} {}>", static_cast<int>(type.kind), static_cast<int>(type.element), type.table,
                    type.clock));
  }
  void put(const Term& t) {
    line(static_cast<int>(t.op), t.type, t.decided, t.value, t.ref, t.ref2, t.name, t.args, t.generators);
  }
  void put(const Generator& g) {
    line(static_cast<int>(g.over), g.ref, g.slot, g.second_slot, g.name, g.second_name, g.type, g.args, g.filters);
  }
  void put(const ColumnDeclaration& column) { line(column.name, column.type, column.fallback); }
  void put(const std::optional<Term>& term) {
    if (term) put(*term);
  }
  template <class Item>
  void put(const std::vector<Item>& items) {
    put("[");
    for (const auto& item : items) put(item);
    put("]");
  }

  std::string text_;
};

}  // namespace

Resolver files(std::map<std::string, std::string> texts) {
  return [texts = std::move(texts)](const std::string& name, const Source& from) -> std::optional<Source> {
    if (const auto found = texts.find(name); found != texts.end()) return Source{name, found->second};
    return name == "darp" ? resolve_include(name, from) : std::nullopt;
  };
}

std::shared_ptr<const Program> on_darp(const std::string& text) {
  Model model = parse_model({"base.seq", "include darp"}, files());
  model.add(Source{"m.seq", text});
  return model.check();
}

std::string error_on_darp(const std::string& text) {
  try {
    on_darp(text);
  } catch (const Error& error) {
    const std::string message = error.what();
    return message.substr(0, message.find('\n'));
  }
  return "";
}

std::string show(const Program& program, const Term& term) { return Printer(program).show(term); }

std::string dump(const Program& program) {
  Dump out;
  for (const auto& p : program.parameters) out.line(p.name, p.type, p.value);
  for (const auto& t : program.tables) out.line(t.name, t.columns, t.row_slot, t.derived_from);
  for (const auto& m : program.matrices) {
    out.line(m.name, m.from_table, m.to_table, static_cast<int>(m.form), m.from_slot, m.to_slot, m.args);
  }
  for (const auto& v : program.visits) out.line(v.name, v.table, v.optional, v.indices, v.row);
  for (const auto& f : program.families) out.line(f.name, f.table, f.index_table, f.index_slot, f.from, f.to);
  for (const auto& v : program.variables) out.line(v.name, v.type, v.indices, v.per_visit, v.low, v.high);
  for (const auto& q : program.quantities) {
    out.line(q.name, q.type, q.indices, q.family, q.route_slot, q.from_slot, q.to_slot, q.start, q.step);
  }
  for (const auto& l : program.loads) out.line(l.name, l.family, l.pickups, l.drops, l.amounts, l.breaks);
  for (const auto& r : program.rules) out.line(r.name, r.indices, r.condition);
  for (const auto& o : program.objectives) out.line(o.name, o.maximize, o.priority, o.value);
  for (const auto& o : program.outputs) out.line(o.name, o.indices, o.value);
  out.line(program.slot_count);
  return out.text();
}

}  // namespace seqcp::language_test
