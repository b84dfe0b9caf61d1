#include "support/parallel.hpp"

#include <thread>

#include <sched.h>

#include "tests/harness/catch.hpp"

TEST_CASE("the default number of threads is that of the cores that are allowed", "[parallel]") {
  int pinned = -1;
  unsigned by_default = 0;
  unsigned on_request = 0;
  std::jthread([&] {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    pinned = sched_setaffinity(0, sizeof one, &one);
    by_default = fairc::thread_count(0);
    on_request = fairc::thread_count(3);
  }).join();
  REQUIRE(pinned == 0);
  CHECK(by_default == 1);
  CHECK(on_request == 3);
}
