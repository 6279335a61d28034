#pragma once

#include <map>
#include <optional>
#include <string>

#include "cp/data/tables/data.hpp"

namespace seqcp {

struct Program;

struct ReadOptions {
  std::optional<Distances> distances = {};  // in place of the file's own rounding
  const Program* program = nullptr;  // if given, a reader may refuse a model that would ignore part of the problem
  std::optional<int> instance = {};  // from 1, of a file that has several
  std::string encoding = {};         // the code page of files that are neither UTF-8 nor UTF-16
  std::map<std::string, std::string> params = {};  // as typed after `--param`
};

}  // namespace seqcp
