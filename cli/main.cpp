#include <unistd.h>

#include <cstdlib>
#include <iostream>
#include <string_view>

#include "cli/commands/run.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace {

/// Each move clones a space and frees it. Left alone, glibc would give that memory back to the system every time.
void keep_freed_memory() {
#ifdef __GLIBC__
  constexpr int megabyte = 1 << 20;
  mallopt(M_TRIM_THRESHOLD, 1024 * megabyte);
  mallopt(M_MMAP_THRESHOLD, 32 * megabyte);  // the most that it accepts
#endif
}

bool can_redraw_progress() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

}  // namespace

int main(int argc, char** argv) {
  keep_freed_memory();
  return seqcp::cli::run({argv + 1, argv + argc}, std::cout, std::cerr, can_redraw_progress(), /*may_exit=*/true);
}
