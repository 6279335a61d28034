#pragma once

#include <string>
#include <vector>

#include "tests/cp/solver/random/random_case.hpp"

namespace seqcp::test {

/// Ways to say one thing about the fleet of `draw_fleet`. The first is the built-in way.
struct Meaning {
  std::string name;
  std::vector<std::string> needs;  // names of the meanings that its wordings rely on
  std::vector<std::string> wordings;
};

const std::vector<Meaning>& meanings();

/// A small fleet without rules or terms. Its variable `time` is an `int` unless `real_times`.
RandomCase draw_fleet(Random& random, bool real_times);

struct Rewording {
  RandomCase plain;
  RandomCase reworded;
};

/// A model of a few meanings, and the same in other words: each meaning in a random wording, whose rules may then be
/// negated twice, turned into a choice, and so on. `wording` is always among them.
Rewording draw_rewording(Random& random, const Meaning& meaning, const std::string& wording);

}  // namespace seqcp::test
