#include "cp/data/bind/vocabulary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cp/data/bind/cell_reader.hpp"
#include "cp/model/term_walk.hpp"

namespace seqcp::binding {
namespace {

/// Where texts come from: a table and its column, or one of the kinds below and a number.
using TextOrigin = std::pair<int, int>;
constexpr int from_parameter = -1;
constexpr int from_slot = -2;
constexpr int from_literal = -3;

constexpr int most_spelling_warnings = 10;

bool holds_text(const Type& type) { return (type.kind == Kind::set ? type.element : type.kind) == Kind::text; }
bool has_blank(const std::string& text) { return text.find(' ') != std::string::npos; }

/// Joins the origins of texts that the model compares, directly or through others (union-find).
class ComparedTexts {
 public:
  explicit ComparedTexts(const Program& program) {
    const TermVisitor visit = [&](const Term& term) {
      join_bound_names(term.generators);
      if (term.op == Op::subset || term.op == Op::contains || term.op == Op::equal || term.op == Op::not_equal)
        join_all(term.args, std::nullopt);
    };
    walk_all_but_matrices(program, visit);
    for (const MatrixDeclaration& matrix : program.matrices) {
      for (const Term& argument : matrix.args) walk(argument, visit);
    }
    for (const RuleDeclaration& rule : program.rules) join_bound_names(rule.indices);
    for (const VisitsDeclaration& visits : program.visits) join_bound_names(visits.indices);
    for (int i = 0; i < std::ssize(program.parameters); ++i) {
      if (program.parameters[i].type.kind == Kind::set) join(program.parameters[i].value, {{from_parameter, i}});
    }
    for (int table = 0; table < std::ssize(program.tables); ++table) {
      join_bound_names(program.tables[table].derived_from);
      for (int i = 0; i < std::ssize(program.tables[table].columns); ++i) {
        const ColumnDeclaration& column = program.tables[table].columns[i];
        if (!holds_text(column.type) || (column.type.kind != Kind::set && !parents_.contains({table, i}))) continue;
        root({table, i});
        if (column.fallback) join(*column.fallback, {{table, i}});
      }
    }
  }

  std::map<TextOrigin, std::vector<TextOrigin>> groups() {
    std::map<TextOrigin, std::vector<TextOrigin>> groups;
    for (const auto& link : parents_) groups[root(link.first)].push_back(link.first);
    return groups;
  }
  const Term& literal(int index) const { return *literals_[index]; }

 private:
  TextOrigin root(TextOrigin origin) {
    parents_.try_emplace(origin, origin);
    while (parents_[origin] != origin) origin = parents_[origin] = parents_[parents_[origin]];
    return origin;
  }

  /// Puts what the term reads into the group of `member`, if there is one. Returns a member of that group.
  std::optional<TextOrigin> join(const Term& term, std::optional<TextOrigin> member) {
    if (!holds_text(term.type)) return member;
    TextOrigin own;
    switch (term.op) {
      case Op::column: own = {term.ref, term.ref2}; break;
      case Op::parameter: own = {from_parameter, term.ref}; break;
      case Op::bound: own = {from_slot, term.ref}; break;
      case Op::text:
        if (term.name.empty()) return member;
        own = {from_literal, static_cast<int>(literals_.size())};
        literals_.push_back(&term);
        break;
      default: return join_all(term.args, member);
    }
    const TextOrigin joined = root(member.value_or(own));
    parents_[root(own)] = joined;
    return joined;
  }

  std::optional<TextOrigin> join_all(const std::vector<Term>& terms, std::optional<TextOrigin> member) {
    for (const Term& term : terms) member = join(term, member);
    return member;
  }

  void join_bound_names(const std::vector<Generator>& generators) {
    for (const Generator& generator : generators) {
      if (generator.over == Generator::Over::set) join_all(generator.args, {{from_slot, generator.slot}});
    }
  }

  std::map<TextOrigin, TextOrigin> parents_;
  std::vector<const Term*> literals_;
};

/// Drops case, accents, quotes, brackets, a full stop and the marks between words. Those in `1-2`, `-1` or `A-` have a
/// meaning, and stay.
std::string spelling_key(const std::string& text) {
  std::string folded = fold_letters(trim(text));
  std::erase_if(folded, [](char letter) { return std::string_view("\"'[]()").find(letter) != std::string_view::npos; });
  if (folded.ends_with('.')) folded.pop_back();
  const auto is_digit = [](char letter) { return letter >= '0' && letter <= '9'; };
  std::string key;
  for (std::size_t i = 0; i < folded.size(); ++i) {
    const bool parts_words = std::string_view(" _-").find(folded[i]) != std::string_view::npos && i > 0 &&
                             i + 1 < folded.size() && !(is_digit(folded[i - 1]) && is_digit(folded[i + 1]));
    if (!parts_words) key += folded[i];
  }
  return key;
}

/// The texts of one group of origins.
class TextGroup {
 public:
  void add(const Cell& cell, bool is_set, const std::string& origin, const Location& where) {
    if (const auto* list = std::get_if<std::vector<std::string>>(&cell)) {
      for (const std::string& element : *list) note(element, Written::alone, origin, where);
    } else if (const std::string text = cell_text(cell); is_set) {
      const bool separated = text.find_first_of(set_separators) != std::string::npos;
      has_separators_ = has_separators_ || separated;
      for (const std::string& part : split_set(text, Kind::text))
        note(part, separated ? Written::separated : Written::bare, origin, where);
    } else if (!text.empty()) {
      note(text, Written::alone, origin, where);
    }
  }

  /// Blanks separate a set's elements only if no set uses another separator, and no single text has a blank.
  std::set<std::string> phrases(std::vector<std::string>& warnings) const {
    const bool blanks_separate = !has_separators_ && std::ranges::none_of(uses_, [](const Use& use) {
      return use.written == Written::alone && has_blank(use.text);
    });
    if (blanks_separate) return {};
    std::map<std::string, int> texts_with_word;
    for (const Use& use : uses_) {
      for (const std::string& word : split(use.text, " ")) ++texts_with_word[word];
    }
    const auto stands_alone = [&](const std::string& word) { return index_.contains(word); };
    const auto is_shared = [&](const std::string& word) { return texts_with_word.at(word) > 1; };
    std::set<std::string> phrases;
    int warned = 0;
    for (const Use& use : uses_) {
      if (!has_blank(use.text)) continue;
      const std::vector<std::string> words = split(use.text, " ");
      const bool bare = use.written == Written::bare;
      const bool is_list = bare && std::ranges::all_of(words, stands_alone);
      if (!is_list) phrases.insert(use.text);
      const bool may_be_list = std::ranges::any_of(words, stands_alone)
                                   ? bare || (use.written == Written::separated && !use.in_several_origins)
                                   : bare && !use.in_several_origins && std::ranges::all_of(words, is_shared);
      if (!may_be_list || ++warned > most_spelling_warnings) continue;
      warnings.push_back(placed(
          use.where,
          is_list ? fmt::format("in {0}, '{1}' is separated by blanks, but other sets by ';', so it is read as '{2}'; "
                                "write that, or '{1};' for one element",
                                use.origin, use.text, fmt::join(words, ";"))
                  : fmt::format("in {}, '{}' is one element, since blanks do not separate the data's other sets; for "
                                "several, write '{}'",
                                use.origin, use.text, fmt::join(words, ";"))));
    }
    return phrases;
  }

  void warn_of_spellings(const std::set<std::string>& phrases, std::vector<std::string>& warnings) const {
    std::map<std::string, std::pair<std::string, const Use*>> first_by_key;
    std::set<std::string> seen;
    int warned = 0;
    for (const Use& use : uses_) {
      for (const std::string& text : split(use.text, phrases.contains(use.text) ? "" : " ")) {
        if (!seen.insert(text).second) continue;
        const auto [first, is_new] = first_by_key.try_emplace(spelling_key(text), text, &use);
        if (is_new || ++warned > most_spelling_warnings) continue;
        const auto& [other_text, other] = first->second;
        warnings.push_back(placed(
            use.where,
            fmt::format("in {}, '{}' is not the same as '{}' in {}; if they mean the same, spell them alike",
                        use.origin, text, other_text, other->where.source ? to_string(other->where) : other->origin)));
      }
    }
  }

 private:
  /// How a text with blanks appears, from the weakest to the strongest evidence that it is one element: as a set's
  /// whole cell, between separators, or on its own, as in a JSON array.
  enum class Written : std::uint8_t { bare, separated, alone };
  struct Use {
    std::string text;
    Written written = Written::bare;
    std::string origin;  // of its first use
    Location where;
    bool in_several_origins = false;
  };

  void note(const std::string& text, Written written, const std::string& origin, const Location& where) {
    const auto [entry, is_new] = index_.try_emplace(text, uses_.size());
    if (is_new) uses_.push_back({text, written, origin, where});
    Use& use = uses_[entry->second];
    use.written = std::max(use.written, written);
    use.in_several_origins = use.in_several_origins || use.origin != origin;
  }

  std::vector<Use> uses_;
  std::map<std::string, std::size_t> index_;
  bool has_separators_ = false;
};

}  // namespace

Vocabulary::Vocabulary(const Program& program, const std::vector<MergedTable>& tables, const Data& data,
                       std::vector<std::string>& warnings) {
  ComparedTexts compared(program);
  for (const auto& [root, origins] : compared.groups()) {
    TextGroup group;
    for (const auto& [table, index] : origins) {
      if (table == from_literal) {
        group.add(compared.literal(index).name, false, "the model", compared.literal(index).where);
      } else if (table == from_parameter) {
        const ParameterDeclaration& parameter = program.parameters[index];
        if (const auto given = data.params.find(parameter.name); given != data.params.end())
          group.add(given->second, parameter.type.kind == Kind::set, fmt::format("parameter '{}'", parameter.name), {});
      } else if (table != from_slot && !tables[table].columns.empty()) {
        const ColumnDeclaration& column = program.tables[table].columns[index];
        const std::string name = fmt::format("column '{}' of '{}'", column.name, program.tables[table].name);
        for (const MergedTable::Entry& entry : tables[table].columns[index]) {
          if (entry.cell != nullptr)
            group.add(*entry.cell, column.type.kind == Kind::set, name, place_of(*entry.file, entry.file_row));
        }
      }
    }
    const std::set<std::string> phrases = group.phrases(warnings);
    group.warn_of_spellings(phrases, warnings);
    for (const TextOrigin& origin : origins) {
      if (origin.first >= from_parameter && !phrases.empty()) phrases_[origin] = phrases;
    }
  }
}

const std::set<std::string>* Vocabulary::column_phrases(int table, int column) const {
  const auto found = phrases_.find({table, column});
  return found == phrases_.end() ? nullptr : &found->second;
}

}  // namespace seqcp::binding
