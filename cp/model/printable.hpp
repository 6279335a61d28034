#pragma once

#include <string>
#include <string_view>

namespace seqcp {

/// The text with a blank for each character that could steer a terminal or reorder a line: the C0 and C1 controls, and
/// Unicode's controls of direction and of line breaks. A byte that is not UTF-8 becomes '?'.
std::string printable(std::string_view text, bool keep_lines = false);

}  // namespace seqcp
