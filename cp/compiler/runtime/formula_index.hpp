#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "cp/compiler/runtime/grounding.hpp"
#include "cp/formula/support.hpp"

namespace seqcp::compiler {

/// The formulas that no route constraint took, and which of them each change to a plan can affect.
struct FormulaIndex {
  struct Item {
    /// A part's value is kept, so that the rest need not be read again. It is a loop, a `used`, an element of a long
    /// aggregate, or a node in the tree of a long sum, minimum or maximum.
    enum class Role : std::uint8_t { part, rule, cost };
    Role role;
    Piece piece;
    Support support;                 // all that it reads, directly or through its parts
    std::vector<int> parents = {};   // of a part; they come later in the list
    std::vector<int> children = {};  // the parts that it reads directly; in a tree, as often as they count
    int depth = 0;                   // above that of each child
    /// In a tree, 1 above the elements and 2 above other nodes. Only the root has the value of `piece`.
    int tier = 0;
    bool by_membership = false;  // but for its parts, it reads only which routes have which visits
    bool needs_pair = false;     // it can break only while two requests share a route
  };
  /// The rules about a request and another that can break only while they share a route.
  struct Pair {
    int other = 0;
    std::vector<int> items = {};
    bool by_order_alone = true;  // which route it is does not matter
  };
  /// A state address that holds a variable's value.
  struct Watch {
    int variable = -1;
    int offset = 0;
    int cell = 0;
    std::vector<int> nodes;  // that the value belongs to
    std::vector<int> items;
  };

  explicit FormulaIndex(const Grounding& source);

  static std::uint64_t bit_of(int cell) { return std::uint64_t{1} << (cell % 64); }
  const Watch* watch(int address) const {
    return address < std::ssize(watch_of_address) && watch_of_address[address] >= 0
               ? &watches[watch_of_address[address]]
               : nullptr;
  }
  const Addresses::Variable& variable_of(const Watch& watch) const {
    return grounding.addresses.variables[watch.variable];
  }
  bool is_decoded(const Watch& watch) const {
    return grounding.blueprint.variables[watch.variable].is_decoded(watch.cell);
  }
  /// Sets `routes` to those that the item reads now.
  void list_routes(const Domain& domain, const Item& item, std::vector<int>& routes) const;
  /// Appends the value addresses of the variables that the item may read.
  void list_addresses(const Domain& domain, const Item& item, std::vector<int>& addresses) const;

  const Grounding& grounding;
  std::vector<Item> items;
  std::vector<int> part_of;  // by formula: its item, or -1
  /// By item: the `bit_of` each cell that it may read. It rules out most cells without a look at the support.
  std::vector<std::uint64_t> cell_bits;
  std::vector<std::vector<int>> by_member;
  std::vector<std::vector<int>> by_place;
  std::vector<std::vector<int>> by_route;
  std::vector<std::vector<int>> by_next;  // by node: items that read nothing but the neighbours of known nodes
  std::vector<std::vector<int>> by_previous;
  std::vector<int> by_anything;
  std::vector<std::vector<int>> visits_of;  // by request
  std::vector<std::vector<Pair>> by_pair;   // by request
  std::vector<Watch> watches;
  std::vector<int> watch_of_address;
  bool has_places = false;
  bool has_neighbours = false;
  bool reads_variables = false;
  bool quantities_read_anything = false;
  bool quantities_settle_at_once = true;  // each reads others only where they are already known

 private:
  void watch_variables();
  void add_parts(Id id);
  void add_part(Id id);
  void add_tree(Id id);
  void add_item(Item::Role role, const Piece& piece);
  void adopt(int item, int child);
  bool watch_neighbours(int item);
  bool add_pair_item(const Piece& rule);
  void study_quantities();

  const Formulas& formulas_;
  const NodeMap& node_map_;
  std::map<std::pair<int, int>, int> place_of_pair_;  // in `by_pair`
};

}  // namespace seqcp::compiler
