#include "support/deadline.hpp"

#include "tests/harness/catch.hpp"

namespace fairc {

TEST_CASE("an interrupt ends the work that it was meant for, and no later work", "[deadline]") {
  {
    const Interruptible sweep;
    {
      const Interruptible row;
      CHECK_FALSE(Deadline().passed());
      request_interrupt();
      CHECK(Deadline().passed());
    }
    CHECK(Deadline::after(1000).passed());
  }
  CHECK_FALSE(Interruptible::is_active());
  CHECK_FALSE(Deadline().passed());
}

}  // namespace fairc
