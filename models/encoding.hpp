#pragma once

#include <string>
#include <vector>

#include "cp/model/error.hpp"

namespace seqcp {

/// What to do with a file that is neither UTF-8 nor UTF-16.
struct TextReading {
  std::string code_page = {};  // such as "windows-1251"; if empty, Western text is taken for windows-1252
  bool any_text = false;       // take any other text for windows-1252 too, as where only numbers matter
  std::vector<std::string>* warnings = nullptr;  // gets a warning of such a guess
};

/// The text in composed UTF-8, without a byte-order mark, with `\n` for each line end and a plain blank for each
/// no-break space.
Source decode(Source raw, const TextReading& reading = {});

/// Throws unless there is a code page of that name.
void require_code_page(const std::string& name);

}  // namespace seqcp
