#pragma once

#include <string>
#include <vector>

#include "cp/model/error.hpp"

namespace seqcp {

/// Gathers mistakes in the input, so that one run can report them all.
class Faults {
 public:
  /// Throws the mistakes so far once there are too many to be worth listing.
  void add(const Location& where, const std::string& cause);
  void add(const Error& error);

  std::size_t size() const { return faults_.size(); }
  /// Throws one `Error` that lists them by file and line, if there are any.
  void raise() const;

 private:
  struct Fault {
    std::string file;
    int line = 0;
    std::string text;
  };
  void add(Fault fault);

  std::vector<Fault> faults_;
};

}  // namespace seqcp
