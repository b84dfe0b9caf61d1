// Running the program for a report, and checking its numbers and words.
#pragma once

#include <nlohmann/json.hpp>

#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

namespace fairc::testing {

inline nlohmann::json reported_json(std::vector<std::string> arguments, std::string_view spec, int exit_code = 0) {
  arguments.insert(arguments.end(), {"--format", "json"});
  const Run run = run_fairc(arguments, spec);
  INFO(run.err);
  REQUIRE(run.exit_code == exit_code);
  return nlohmann::json::parse(run.out);
}

inline void check_numbers(const nlohmann::json& found, const std::vector<double>& expected) {
  REQUIRE(found.size() == expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    CHECK(found[i].get<double>() == Approx(expected[i]).epsilon(1e-5).margin(1e-9));
  }
}

/// Each phrase is in the text, however many spaces stand for each of its own.
inline void check_phrases(const std::string& text, const std::vector<std::string>& phrases) {
  std::string squeezed;
  for (const char letter : text) {
    if (letter != ' ' || !squeezed.ends_with(' ')) squeezed += letter;
  }
  for (const std::string& phrase : phrases) {
    INFO(phrase << " in\n" << text);
    CHECK(squeezed.find(phrase) != std::string::npos);
  }
}

}  // namespace fairc::testing
