#pragma once

#include <string>

#include "cp/data/bind/instantiate.hpp"
#include "models/load.hpp"
#include "tests/files.hpp"

namespace seqcp::test {

inline Instance darp_on_file(const std::string& path) {
  return instantiate(load_model("darp").check(), load_data({path}));
}

inline Instance darp_on_text(const std::string& text) { return darp_on_file(Scratch().write("case.txt", text)); }

}  // namespace seqcp::test
