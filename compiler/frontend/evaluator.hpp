// Arithmetic with units, and the parameters.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "compiler/frontend/loader.hpp"
#include "compiler/frontend/name_table.hpp"
#include "grammar/limits.hpp"

namespace fairc {

enum class Measure : std::uint8_t {
  Plain,
  Rate,
  DemandRate,  ///< A rate, or a percentage of the demand's volume
  PerRate,     ///< Money for each unit of rate
  Delay,
  Weight,    ///< Plain, or a multiple of `connections`
  Fraction,  ///< Plain, with % as a hundredth
  Length,    ///< Kilometres
};

/// What a number may be.
struct Domain {
  enum class Least : std::uint8_t { Any, Zero, AboveZero };

  Measure measure = Measure::Plain;
  Least least = Least::Zero;
  double most = limits::kLargestNumber;
  bool whole = false;
  bool may_be_unlimited = false;
};

constexpr Domain whole_number(double most, bool may_be_unlimited = false) {
  return {Measure::Plain, Domain::Least::AboveZero, most, true, may_be_unlimited};
}

/// fixed + part * base, in the spec's unit or in milliseconds. The base is the demand's volume, or for a weight its
/// connections.
struct Amount {
  double fixed = 0;
  std::optional<double> part;

  bool operator==(const Amount&) const = default;
};

/// Its functions report what is wrong with a value, and then return nothing or false.
class Evaluator {
 public:
  Evaluator(const LoadedSpec& spec, Diagnostics& diagnostics);

  /// Evaluates the spec's parameters, with the values of `definitions` in place of theirs.
  void define_parameters(std::span<const syntax::Parameter* const> definitions);
  /// Call it once all values have been evaluated.
  void warn_of_unused(std::span<const syntax::Parameter* const> definitions);

  /// `unit` is that of bare rates, and `what` names the value in messages. An amount with a part is not yet checked.
  /// `length` is that of the link which the value is for.
  std::optional<Amount> amount(const syntax::Value& value, const Domain& domain, std::string_view what, Unit unit,
                               std::optional<double> length = {});
  /// For a plain number.
  std::optional<double> number(const syntax::Value& value, const Domain& domain, std::string_view what);
  bool check(double number, const Domain& domain, std::string_view what, Location where);

  /// Whether the value is this word of the language, which a parameter of the same name hides.
  [[nodiscard]] bool is_word(const syntax::Value& value, std::string_view word) const;
  [[nodiscard]] bool uses_length(const syntax::Value& value) const;
  /// Whether it has a %, of its own or in a parameter.
  [[nodiscard]] bool uses_percent(const syntax::Value& value) const;

 private:
  /// value * rate^rate_power * time^time_power, and `part` of a base with the same powers.
  struct Quantity {
    enum class Base : std::uint8_t { None, Volume, Connections };
    double value = 0;
    int rate_power = 0;
    int time_power = 0;
    double part = 0;
    Base base = Base::None;
    bool has_km = false;  ///< A length is otherwise a plain number

    [[nodiscard]] bool plain() const { return rate_power == 0 && time_power == 0 && base == Base::None; }
    [[nodiscard]] std::string_view description() const;
  };

  struct Scope {
    Unit unit = Unit::None;
    bool has_connections = false;
    bool percent_is_plain = false;
    std::optional<double> length;
  };

  struct Parameter {
    std::string_view name;
    const syntax::Value* value;
    Unit unit;
    std::optional<Quantity> result;
    std::optional<Quantity> as_fraction;  ///< With % as a hundredth
    bool used = false;
  };

  void evaluate_parameters();
  std::optional<Quantity> evaluate(const syntax::Value& value, Scope scope);
  std::optional<Quantity> literal(const syntax::Value& value, Scope scope);
  std::optional<Quantity> named(const syntax::Value& value, Scope scope);
  std::optional<Quantity> chain(const syntax::Value& value, Scope scope);
  std::optional<Quantity> power(const syntax::Value& value, Scope scope);
  std::optional<Quantity> add(Quantity left, Quantity right, const syntax::Value& term, Scope scope);
  std::optional<Quantity> multiply(Quantity left, Quantity right, const syntax::Value& factor);
  /// Gives a bare number the powers of `like`.
  void dress(Quantity& bare, const Quantity& like, Unit unit) const;
  std::nullopt_t refuse(Code code, Location where, std::string message, std::string hint = {});

  const LoadedSpec& spec_;
  Diagnostics& diagnostics_;
  NameTable parameter_names_;
  std::vector<Parameter> parameters_;
  bool unit_missed_ = false;
};

}  // namespace fairc
