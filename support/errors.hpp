// The two ways in which a command can fail outside a spec's own diagnostics.
#pragma once

#include <stdexcept>

namespace fairc {

/// A mistake in the command or in a file that it reads. Exit code 2.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A solver or an output failed, or a solution did not pass the check. Exit code 1.
struct Failure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace fairc
