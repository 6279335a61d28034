#include "tests/support/test_space.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "propagators/core/posting.hpp"

namespace seqcp::test {

TestSpace::TestSpace(Shape shape) : family(*this, shape.visits, shape.routes) {}

TestSpace::TestSpace(TestSpace& other) : Space(other) {
  family.update(*this, other.family);
  values.update(*this, other.values);
}

Gecode::Space* TestSpace::copy() { return new TestSpace(*this); }

void TestSpace::constrain(const Gecode::Space& best) { limit_cost(static_cast<const TestSpace&>(best).floor() - 0.5); }

std::unique_ptr<TestSpace> TestSpace::duplicate() const {
  return std::unique_ptr<TestSpace>(static_cast<TestSpace*>(clone()));
}

double TestSpace::floor() const { return family.store().constraints ? family.domain().state()[address::cost] : 0; }

void TestSpace::limit_cost(double most) {
  if (failed()) return;
  network_of(*this, family);
  Domain& domain = family.store().domain();
  domain.state().set(address::limit, most);
  domain.touch();
  if (Gecode::me_failed(family.store().publish(*this))) fail();
}

void TestSpace::append(int route, const std::vector<int>& visits) {
  const SequenceVar sequence = family[route];
  int after = sequence.domain().routes().previous(sequence.end());
  for (const int visit : visits) insert(*this, sequence, std::exchange(after, visit), visit);
}

std::string TestSpace::domain() {
  if (!holds()) return "failed";
  const Domain& domain = family.domain();
  const Routes& routes = domain.routes();
  std::vector<std::string> words;
  for (int route = 0; route < routes.count(); ++route) {
    if (route > 0) words.emplace_back("|");
    for (const int after : routes.order(route).first(routes.size(route) + 1)) {
      if (routes.is_visit(after)) words.push_back(std::to_string(after));
      std::vector<std::string> guests;
      for (int visit = 0; visit < routes.visits(); ++visit) {
        if (domain.can_insert(after, visit))
          guests.push_back(fmt::format("{}{}", visit, domain.required(visit) ? "!" : ""));
      }
      words.push_back(fmt::format("({})", fmt::join(guests, " ")));
    }
  }
  return fmt::format("{}", fmt::join(words, " "));
}

}  // namespace seqcp::test
