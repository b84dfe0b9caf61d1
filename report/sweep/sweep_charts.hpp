#pragma once

#include <string>
#include <vector>

#include "runtime/sweep/sweep.hpp"

namespace fairc {

/// For HtmlPage::figures: curves over a parameter, and bars for failures or for values that are not numbers.
std::vector<std::string> sweep_charts(const Sweep& sweep);

}  // namespace fairc
