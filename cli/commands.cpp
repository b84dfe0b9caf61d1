#include "cli/commands.hpp"

namespace fairc {

std::vector<std::unique_ptr<Command>> all_commands() {
  std::vector<std::unique_ptr<Command>> commands;
  commands.push_back(solve_command());
  commands.push_back(check_command());
  commands.push_back(compare_command());
  commands.push_back(sweep_command());
  commands.push_back(merge_command());
  commands.push_back(emit_command());
  commands.push_back(read_command());
  commands.push_back(verify_command());
  commands.push_back(expand_command());
  commands.push_back(fmt_command());
  return commands;
}

}  // namespace fairc
