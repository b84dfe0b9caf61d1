// The text of a JSON result as a tree, and its fields. Whatever has the wrong type is an InputError.
#pragma once

#include <cmath>
#include <functional>
#include <string>
#include <string_view>

#include <nlohmann/json.hpp>

namespace fairc {

using ResultJson = nlohmann::json;

/// Gives each entry of `scenarios` to `take_scenario` and leaves it out of the tree, since they may be very large.
ResultJson parse_result(std::string_view text, const std::function<void(const ResultJson&)>& take_scenario);

/// Null if the field is absent or null.
const ResultJson* stated(const ResultJson& object, const char* key);
const ResultJson& required(const ResultJson& object, const char* key);
/// `absent` if there is no such field, and `null` if it is null, which is how JSON writes what is not finite.
double stated_number(const ResultJson& object, const char* key, double absent, double null = NAN);
const ResultJson::array_t& stated_list(const ResultJson& object, const char* key);
const std::string& as_name(const ResultJson& value);

}  // namespace fairc
