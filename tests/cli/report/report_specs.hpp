// Small specs whose answers are known in closed form.
#pragma once

#include <string_view>

namespace fairc::testing {

/// `long` shares each of two links of 12 with a short demand. Proportional fairness gives 4, 8, 8, and each link the
/// price 1/8; max-min gives 6, 6, 6; the most throughput is 0, 12, 12.
inline constexpr std::string_view kParkingLotOfTwelve = R"(unit Mbps
link ab: a -> b { capacity = 12 }
link bc: b -> c { capacity = 12 }
link spare: c -> a { capacity = 50 }
demand long: a -> c
demand left: a -> b
demand right: b -> c
maximize sum of log(rate)
)";

/// Each demand fills links of its own: the rates are 9, 1,000 and 80, which sort differently as text.
inline constexpr std::string_view kAwkwardNames = R"spec(
link "</script><b>x": "<img src=x>" -> "a,b" { capacity = 9 }
link "@SUM(A1)": "a,b" -> "東京" { capacity = 1000 }
link plain: "<!--<script>" -> "東京" { capacity = 80 }
demand "</script>": "<img src=x>" -> "a,b"
demand "=1+1": "a,b" -> "東京"
demand "say \"hi\" & go": "<!--<script>" -> "東京"
maximize leximin of rate
)spec";

}  // namespace fairc::testing
