// What a header says of its numbers beyond a plain unit: "EUR/10 Gbps/month", "thousands".
#pragma once

#include <string_view>

#include "grammar/syntax/units.hpp"

namespace fairc::importing {

/// Currencies, periods and remarks such as "net" change no number, and are passed over.
struct Qualifier {
  Unit rate = Unit::None;
  double rate_multiple = 1;  ///< The 10 of "10 Gbps"
  std::string_view scale;    ///< "thousands", "kEUR", "1000"
  std::string_view divisor;  ///< What else the numbers are per: "km", "Gb", "MB/s"
};

Qualifier read_qualifier(std::string_view text);

}  // namespace fairc::importing
