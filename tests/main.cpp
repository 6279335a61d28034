#if __has_include(<catch2/catch_session.hpp>)
#include <catch2/catch_session.hpp>
#else
#define CATCH_CONFIG_RUNNER
#include <catch2/catch.hpp>
#endif

#include "tests/files.hpp"

int main(int argc, char** argv) {
  // Catch2 returns the number of failures, which could pass for the code of a skip.
  if (Catch::Session().run(argc, argv) != 0) return 1;
  return seqcp::test::skipped ? SEQCP_SKIP_CODE : 0;
}
