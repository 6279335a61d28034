#pragma once

#include <ostream>
#include <streambuf>

#include "cp/model/printable.hpp"

namespace seqcp::cli {

/// Passes text on to another stream, without control characters, so that a user's file cannot control the terminal.
class PrintableStream : private std::streambuf, public std::ostream {
 public:
  explicit PrintableStream(std::ostream& target) : std::ostream(this), target_(target) {}

 private:
  std::streamsize xsputn(const char* text, std::streamsize size) override {
    return target_ << printable({text, static_cast<std::size_t>(size)}, true) ? size : 0;
  }
  int overflow(int character) override {
    const char text = static_cast<char>(character);
    return xsputn(&text, 1) == 1 ? character : std::char_traits<char>::eof();
  }
  int sync() override { return target_.flush() ? 0 : -1; }

  std::ostream& target_;
};

}  // namespace seqcp::cli
