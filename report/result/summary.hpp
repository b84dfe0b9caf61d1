// The lines at the head of a report for people.
#pragma once

#include <vector>

#include "report/result/result.hpp"
#include "report/writers/table.hpp"

namespace fairc {

/// Status, objectives with their gaps, spend, throughput, fairness, bottlenecks and method.
std::vector<Fact> summary_facts(const Result& result);

/// Without their full stops: for links above their ceilings, and for means that leave out who is cut off.
std::vector<std::string> result_warnings(const Result& result);

/// The allocation's notes, the warning for a network that is bought anew, and result_warnings.
std::vector<std::string> report_notes(const Result& result);

std::vector<LinkId> bottlenecks(const Result& result);

/// Why an infeasible or unbounded spec has no answer.
struct Diagnosis {
  std::string summary;
  Table statements;  ///< With their places
  std::vector<std::string> remedies;
};

std::optional<Diagnosis> diagnosis_of(const Result& result);

}  // namespace fairc
