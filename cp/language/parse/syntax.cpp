#include "cp/language/parse/syntax.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace seqcp::syntax {
namespace {

Tree finish(Node node) {
  const auto cover = [&](const Tree& child) { node.depth = std::max(node.depth, child->depth + 1); };
  for (const auto& arg : node.args) cover(arg);
  for (const auto& binding : node.bindings) {
    cover(binding.domain);
    for (const auto& filter : binding.filters) cover(filter);
  }
  if (node.depth > deepest) throw Error(node.where, "this expression is too long or nested too deeply");
  return std::make_shared<const Node>(std::move(node));
}

/// Subtrees may be shared many times over, so each is copied once.
Tree copy_reached_from(const Tree& tree, const std::shared_ptr<const Location>& use,
                       std::map<const Node*, Tree>& copies) {
  Tree& copy = copies[tree.get()];
  if (copy) return copy;
  Node node = *tree;
  node.where.reached_from = use;
  for (Tree& arg : node.args) arg = copy_reached_from(arg, use, copies);
  for (Binding& binding : node.bindings) {
    binding.where.reached_from = use;
    binding.domain = copy_reached_from(binding.domain, use, copies);
    for (Tree& filter : binding.filters) filter = copy_reached_from(filter, use, copies);
  }
  copy = std::make_shared<const Node>(std::move(node));
  return copy;
}

}  // namespace

Tree make(Form form, std::string name, std::vector<Tree> args, Location where) {
  return finish({form, std::move(name), 0, std::move(args), {}, std::move(where)});
}

Tree make_number(Form form, double number, Location where) {
  return finish({form, "", number, {}, {}, std::move(where)});
}

Tree make_comprehension(Tree body, std::vector<Binding> bindings, Location where) {
  return finish({Form::comprehension, "", 0, {std::move(body)}, std::move(bindings), std::move(where)});
}

Tree as_used_at(const Tree& tree, const Location& use) {
  std::map<const Node*, Tree> copies;
  return copy_reached_from(tree, std::make_shared<const Location>(use), copies);
}

Scope scope_of(Declares declares) {
  switch (declares) {
    case Declares::requirement:
    case Declares::rule:
    case Declares::objective: return Scope::rules_and_terms;
    case Declares::output: return Scope::outputs;
    case Declares::extension: return Scope::none;
    default: return Scope::values;
  }
}

std::string noun(Declares declares) {
  switch (declares) {
    case Declares::parameter: return "a parameter";
    case Declares::table: return "a table";
    case Declares::extension: return "an extension";
    case Declares::matrix: return "a matrix";
    case Declares::visits: return "a declaration of visits";
    case Declares::sequence: return "a sequence";
    case Declares::variable: return "a variable";
    case Declares::quantity: return "a quantity";
    case Declares::let: return "a named expression";
    case Declares::requirement: return "a requirement";
    case Declares::rule: return "a rule";
    case Declares::objective: return "an objective term";
    case Declares::output: break;
  }
  return "an output";
}

}  // namespace seqcp::syntax
