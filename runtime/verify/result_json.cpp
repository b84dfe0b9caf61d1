#include "runtime/verify/result_json.hpp"

#include <utility>
#include <vector>

#include <fmt/core.h>

#include "support/errors.hpp"

namespace fairc {
namespace {

/// The library's own callback parser searches a list each time one of its objects ends, which takes quadratic time.
class ResultTreeBuilder final : public nlohmann::json_sax<ResultJson> {
 public:
  ResultTreeBuilder(ResultJson& root, const std::function<void(const ResultJson&)>& take_scenario)
      : slot_(&root), take_scenario_(take_scenario) {}

  bool null() override { return add(nullptr); }
  bool boolean(bool value) override { return add(value); }
  bool number_integer(number_integer_t value) override { return add(value); }
  bool number_unsigned(number_unsigned_t value) override { return add(value); }
  bool number_float(number_float_t value, const string_t& /*text*/) override { return add(value); }
  bool string(string_t& value) override { return add(value); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(ResultJson::value_t::object); }
  bool start_array(std::size_t /*size*/) override { return open(ResultJson::value_t::array); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    if (open_.size() == 1) in_scenarios_ = name == "scenarios";
    slot_ = &(*open_.back())[name];
    return true;
  }

  bool parse_error(std::size_t byte, const std::string& /*token*/, const ResultJson::exception& error) override {
    if (dynamic_cast<const ResultJson::out_of_range*>(&error) != nullptr)
      throw InputError("it has a number that is too large");
    throw InputError(fmt::format("it is not JSON, or is cut short, at byte {}", byte));
  }

 private:
  ResultJson& next_slot() { return open_.empty() || open_.back()->is_object() ? *slot_ : open_.back()->emplace_back(); }

  bool add(ResultJson value) {
    next_slot() = std::move(value);
    return hand_over();
  }

  bool open(ResultJson::value_t kind) {
    open_.push_back(&(next_slot() = kind));
    return true;
  }

  bool close() {
    open_.pop_back();
    return hand_over();
  }

  bool hand_over() {
    if (in_scenarios_ && open_.size() == 2 && open_.back()->is_array()) {
      take_scenario_(open_.back()->back());
      open_.back()->clear();
    }
    return true;
  }

  std::vector<ResultJson*> open_;
  ResultJson* slot_;  ///< Of the last key
  bool in_scenarios_ = false;
  const std::function<void(const ResultJson&)>& take_scenario_;
};

}  // namespace

ResultJson parse_result(std::string_view text, const std::function<void(const ResultJson&)>& take_scenario) {
  ResultJson result;
  ResultTreeBuilder builder(result, take_scenario);
  ResultJson::sax_parse(text, &builder);
  const double format = stated_number(result, "format", 1);
  if (format != 1) throw InputError(fmt::format("it has format {}, and this fairc reads format 1", format));
  return result;
}

const ResultJson* stated(const ResultJson& object, const char* key) {
  const auto found = object.find(key);
  return found == object.end() || found->is_null() ? nullptr : &*found;
}

double stated_number(const ResultJson& object, const char* key, double absent, double null) {
  if (!object.contains(key)) return absent;
  const ResultJson* value = stated(object, key);
  if (value != nullptr && !value->is_number()) throw InputError(fmt::format("\"{}\" must be a number", key));
  return value != nullptr ? value->get<double>() : null;
}

const ResultJson& required(const ResultJson& object, const char* key) {
  if (!object.contains(key)) throw InputError(fmt::format("a \"{}\" field is missing", key));
  return object[key];
}

const ResultJson::array_t& stated_list(const ResultJson& object, const char* key) {
  static const ResultJson::array_t none;
  const ResultJson* value = stated(object, key);
  if (value != nullptr && !value->is_array()) throw InputError(fmt::format("\"{}\" must be a list", key));
  return value != nullptr ? value->get_ref<const ResultJson::array_t&>() : none;
}

const std::string& as_name(const ResultJson& value) {
  if (!value.is_string()) throw InputError(fmt::format("a name must be a string, not {}", value.type_name()));
  return value.get_ref<const std::string&>();
}

}  // namespace fairc
