#pragma once

#include <memory>
#include <vector>

#include "cli/command.hpp"

namespace fairc {

std::unique_ptr<Command> solve_command();
std::unique_ptr<Command> check_command();
std::unique_ptr<Command> compare_command();
std::unique_ptr<Command> sweep_command();
std::unique_ptr<Command> merge_command();
std::unique_ptr<Command> emit_command();
std::unique_ptr<Command> read_command();
std::unique_ptr<Command> verify_command();
std::unique_ptr<Command> expand_command();
std::unique_ptr<Command> fmt_command();

/// In the order of `fairc --help`.
std::vector<std::unique_ptr<Command>> all_commands();

}  // namespace fairc
