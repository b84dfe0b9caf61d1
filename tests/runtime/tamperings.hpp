// Changes one thing in a result or in its spec, and looks for the violation.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "compiler/frontend/compile.hpp"
#include "runtime/verify/result_file.hpp"
#include "tests/harness/catch.hpp"

namespace fairc {

struct Tampering {
  std::string code;                       ///< Empty if the result still passes
  std::string edits = "{}";               ///< JSON pointers into the result, and their new values
  std::string amendment = std::string();  ///< Added to the spec
};

inline std::vector<std::string> violation_codes(const std::string& spec, const nlohmann::json& result) {
  std::vector<std::string> codes;
  for (const Violation& each : check_result(compile_text(spec), result.dump()).violations) codes.push_back(each.code);
  return codes;
}

inline void check_tamperings(const std::string& spec, const std::string& result,
                             const std::vector<Tampering>& tamperings) {
  using nlohmann::json;
  CHECK(violation_codes(spec, json::parse(result)).empty());
  for (const Tampering& tampering : tamperings) {
    json changed = json::parse(result);
    const json edits = json::parse(tampering.edits);
    for (const auto& edit : edits.items()) changed[json::json_pointer(edit.key())] = edit.value();
    const std::vector<std::string> codes = violation_codes(spec + "\n" + tampering.amendment, changed);
    CAPTURE(tampering.code, tampering.edits, tampering.amendment, codes);
    CHECK((tampering.code.empty() ? codes.empty() : std::ranges::count(codes, tampering.code) > 0));
  }
}

}  // namespace fairc
