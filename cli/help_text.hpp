#pragma once

#include <memory>
#include <string>
#include <vector>

#include "cli/command.hpp"

namespace fairc {

/// What `fairc --help` prints.
std::string program_help(const std::vector<std::unique_ptr<Command>>& commands);
/// What `fairc COMMAND --help` prints.
std::string command_help(const CommandHelp& help, const Arguments& arguments);

}  // namespace fairc
