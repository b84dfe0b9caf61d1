#include "tests/harness/solver_programs.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

namespace fairc::testing {

bool has_solver(std::string_view program) {
  if (program == "highs" && !on_path(program) && on_path("node") &&
      std::filesystem::exists(source_path("tests/highs/node_modules/highs"))) {
    setenv("PATH", (std::string(std::getenv("PATH")) + ":" + source_path("tests/highs")).c_str(), 1);
  }
  if (on_path(program)) return true;
  const char* ci = std::getenv("CI");
  if (ci != nullptr && std::string_view(ci) == "true") FAIL(program << " is not installed");
  WARN("skipped, since " << program << " is not installed");
  return false;
}

std::string SolverRecipe::model_name() const {
  return format == "lp" ? "model.lp" : format == "mathprog" ? "model.mod" : "model.mps";
}

std::string SolverRecipe::description() const {
  std::string text = format + ":";
  for (const std::string& word : command) text += " " + word;
  return text;
}

std::string SolverRecipe::solve(const std::string& model_path) const {
  const Scratch scratch;
  std::vector<std::string> words = command;
  std::ranges::replace(words, std::string("MODEL"), model_path);
  std::ranges::replace(words, std::string("SOLUTION"), scratch.path("solution"));
  std::ranges::replace(words, std::string("PRETTY"), scratch.write("options", "write_solution_style = 1\n"));
  const Run run = run_program(words);
  if (std::ranges::count(command, "SOLUTION") == 0) return run.out;
  INFO(run.out << run.err);
  REQUIRE(std::filesystem::exists(scratch.path("solution")));
  return file_content(scratch.path("solution"));
}

std::vector<SolverRecipe> solver_recipes(bool with_highs) {
  std::vector<SolverRecipe> recipes{
      {"lp", {"glpsol", "--lp", "MODEL", "-w", "SOLUTION"}},
      {"lp", {"glpsol", "--lp", "MODEL", "-o", "SOLUTION"}, 6},
      {"mps", {"glpsol", "--freemps", "MODEL", "-w", "SOLUTION"}},
      {"fixed-mps", {"glpsol", "--mps", "MODEL", "-o", "SOLUTION"}, 6},
      {"mathprog", {"glpsol", "--math", "MODEL", "-w", "SOLUTION"}},
      {"mathprog", {"glpsol", "--math", "MODEL", "-o", "SOLUTION"}, 6},
      {"lp", {"cbc", "MODEL", "solve", "solution", "SOLUTION"}, 8},
      {"mps", {"cbc", "MODEL", "solve", "printingOptions", "all", "solution", "SOLUTION"}, 8},
      {"fixed-mps", {"cbc", "MODEL", "solve", "solution", "SOLUTION"}, 8},
      {"mps", {"lp_solve", "-fmps", "MODEL", "-S4"}, 6},
      {"fixed-mps", {"lp_solve", "-mps", "MODEL"}, 6},
      {"lp", {"highs", "--model_file", "MODEL", "--solution_file", "SOLUTION"}, 12},
      {"mps", {"highs", "--model_file", "MODEL", "--options_file", "PRETTY", "--solution_file", "SOLUTION"}, 6},
  };
  std::erase_if(recipes, [&](const SolverRecipe& recipe) {
    return (recipe.command.front() == "highs" && !with_highs) || !has_solver(recipe.command.front());
  });
  return recipes;
}

}  // namespace fairc::testing
