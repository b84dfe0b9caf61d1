#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace fairc {

/// Hands the words after a command's name to its arguments. Throws InputError if they do not fit.
void parse_arguments(const Arguments& arguments, std::vector<std::string> words);

}  // namespace fairc
