// Scratch files, and running programs as a user would.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace fairc::testing {

/// A fresh folder that is removed with everything in it.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  [[nodiscard]] std::string path(std::string_view name = "") const;
  /// Creates the file, and its folders, and returns its path.
  std::string write(std::string_view name, std::string_view content) const;

 private:
  std::filesystem::path root_;
};

struct Run {
  int exit_code = 0;  ///< 128 + N after signal N
  std::string out;
  std::string err;
};

std::string file_content(const std::filesystem::path& path);
/// A path in the checkout, such as "specs/paper.fair".
std::string source_path(std::string_view relative);
std::string fairc_program();
bool on_path(std::string_view program);

Run run_program(const std::vector<std::string>& command, std::string_view input = "");
Run run_fairc(std::vector<std::string> arguments, std::string_view input = "");

}  // namespace fairc::testing
