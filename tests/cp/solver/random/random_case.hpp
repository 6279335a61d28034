#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "cp/model/instance.hpp"
#include "propagators/core/random.hpp"

namespace seqcp::test {

/// A small random model with its data, which is all integers.
struct RandomCase {
  std::string declarations;
  std::vector<std::string> statements;  // rules and terms, of which any may be removed
  std::string data;                     // JSON
  std::optional<Plan> initial;
  bool all_served = false;  // the declarations partition the first family
  bool timed = false;       // they keep the first variable at least the first matrix apart along its legs

  std::string model() const;
  Instance instance() const;
  /// The model, data and initial plan, as files would hold them.
  std::string text() const;
};

/// A few are too large to enumerate. With `real_times`, the times are of the type `time` instead of `int`.
RandomCase draw_case(Random& random, bool real_times);
/// Declared visits take the place of some stops, and a constraint lists their rows.
RandomCase draw_case_with_declared_visits(Random& random);
/// Its last statements use `round`, `exp` or `pow`.
RandomCase draw_case_with_curves(Random& random);
/// Its statements are of the kinds that the normal form rewrites, or nearly so.
RandomCase draw_case_with_rewordings(Random& random);
/// A project, a packing or a fleet with loads to lay out.
RandomCase draw_decoded_case(Random& random);

}  // namespace seqcp::test
