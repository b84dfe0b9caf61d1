#pragma once

#include <cstdint>

namespace fairc {

enum class ExitCode : std::uint8_t {
  Done = 0,
  Failed = 1,   ///< A solver or an output failed, or a solution did not pass the check
  Mistake = 2,  ///< In the command, the spec or a file that it reads
  Infeasible = 3,
  Unbounded = 4,
  Stopped = 5,  ///< By the time limit or Ctrl-C
};

}  // namespace fairc
