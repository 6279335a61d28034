#pragma once

#include <iosfwd>
#include <string>
#include <vector>

namespace seqcp::cli {

inline constexpr int exit_success = 0;
inline constexpr int exit_no_plan = 1;  // none was found, or the one given does not hold
inline constexpr int exit_bad_input = 2;

/// The whole program. `arguments` leaves out the program's name. The time limit runs from this call.
/// With `may_exit`, it ends the process if the limit passes while the data is being read.
int run(const std::vector<std::string>& arguments, std::ostream& out, std::ostream& err, bool err_is_terminal = false,
        bool may_exit = false);

}  // namespace seqcp::cli
