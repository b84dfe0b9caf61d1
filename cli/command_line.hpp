#pragma once

#include "cli/exit_code.hpp"

namespace fairc {

/// Parses the command line, runs the command that it names, and reports whatever goes wrong on standard error.
ExitCode run_command_line(int argc, const char* const* argv);

}  // namespace fairc
