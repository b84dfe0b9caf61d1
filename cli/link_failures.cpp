#include "cli/link_failures.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/problem/failed_links.hpp"
#include "support/errors.hpp"

namespace fairc {

void LinkFailures::declare(Arguments& arguments) {
  arguments.repeated("--fail", "LINK", "Take this link out; a demand that it cuts off still counts. May be repeated",
                     names_);
}

void LinkFailures::apply(Problem& problem) const {
  for (const std::string& name : names_) {
    const auto link = std::ranges::find(problem.links, name, &Link::name);
    if (link == problem.links.end()) {
      std::vector<std::string> known(problem.links.size());
      std::ranges::transform(problem.links, known.begin(), &Link::name);
      throw InputError(fmt::format("--fail: no link is called '{}'{}", name, did_you_mean(name, known)));
    }
    fail_link(problem, static_cast<LinkId>(link - problem.links.begin()));
  }
}

}  // namespace fairc
