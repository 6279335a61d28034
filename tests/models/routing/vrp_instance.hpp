#pragma once

#include <map>
#include <optional>
#include <string>

#include "cp/data/bind/instantiate.hpp"
#include "cp/model/program.hpp"
#include "models/load.hpp"
#include "tests/files.hpp"

namespace seqcp::test::vrp {

using Parameters = std::map<std::string, std::string>;

inline Instance on_file(const std::string& model, const std::string& path, std::optional<Distances> distances = {},
                        const Parameters& parameters = {}) {
  const auto program = load_model(model).check();
  Data data = load_data({path}, {distances, program.get()});
  data.params = parameters;
  return instantiate(program, data);
}

inline Instance on_text(const std::string& model, const std::string& text, std::optional<Distances> distances = {},
                        const Parameters& parameters = {}) {
  return on_file(model, Scratch().write("case.txt", text), distances, parameters);
}

}  // namespace seqcp::test::vrp
