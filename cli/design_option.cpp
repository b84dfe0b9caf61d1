#include "cli/design_option.hpp"

#include "grammar/source/source.hpp"

namespace fairc {

void DesignOption::declare(Arguments& arguments) {
  arguments.option("--design", "RESULT", "Keep to the links that this JSON result bought, and buy nothing more",
                   [this](const std::string& path) {
                     path_ = path;
                     design_.emplace(decode_text(read_result_bytes(path)).text);
                   });
}

void DesignOption::apply(Problem& problem) const {
  if (!design_) return;
  design_->apply(problem);
  problem.files.push_back(path_);
}

}  // namespace fairc
