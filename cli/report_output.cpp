#include "cli/report_output.hpp"

#include <algorithm>
#include <cctype>
#include <cstdio>
#include <filesystem>

#include <fmt/core.h>

#include "cli/idle_options.hpp"
#include "report/result/phrases.hpp"
#include "report/result/summary.hpp"
#include "report/writers/escape.hpp"
#include "runtime/verify/tolerance.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

/// For when the report itself does not show on the screen that the result is not optimal.
void print_status_notes(const Result& result) {
  std::vector<std::string> notes{fmt::format("the status is {}", status_phrase(result.allocation.status))};
  if (const std::optional<Diagnosis> diagnosis = diagnosis_of(result)) {
    notes.push_back(diagnosis->summary);
    notes.insert(notes.end(), diagnosis->remedies.begin(), diagnosis->remedies.end());
  }
  print_notes(notes);
}

}  // namespace

void ReportDestination::declare(Arguments& arguments) {
  arguments.choice<ReportFormat>("--format", "By default the suffix of -o decides, or else text",
                                 {{"text", ReportFormat::Text},
                                  {"json", ReportFormat::Json},
                                  {"csv", ReportFormat::Csv},
                                  {"html", ReportFormat::Html}},
                                 chosen_format);
  arguments.option("-o,--output", "FILE", "Write here instead of to standard output", path);
}

ReportFormat ReportDestination::format() const {
  if (chosen_format) return *chosen_format;
  std::string suffix = std::filesystem::path(path).extension();
  std::ranges::transform(suffix, suffix.begin(), [](unsigned char letter) { return std::tolower(letter); });
  if (suffix == ".json") return ReportFormat::Json;
  if (suffix == ".csv") return ReportFormat::Csv;
  return suffix == ".html" || suffix == ".htm" ? ReportFormat::Html : ReportFormat::Text;
}

void ReportDestination::check(const std::vector<std::string>& inputs) const {
  std::error_code ignored;
  // Opening a pipe for a trial would end its reader's input.
  if (path == "-" || std::filesystem::is_other(path, ignored)) return;
  for (const std::string& input : inputs) {
    if (std::filesystem::equivalent(path, input, ignored)) {
      throw InputError(fmt::format("the output would replace '{}', which this command reads", input));
    }
  }
  const OutputFile trial(path);
}

void AllocationOutput::declare(Arguments& arguments) {
  destination_.declare(arguments);
  arguments.choice<ResultTable>("--table", "What a CSV file holds; by default the demands",
                                {{"demands", ResultTable::Demands},
                                 {"links", ResultTable::Links},
                                 {"paths", ResultTable::Paths},
                                 {"parties", ResultTable::Parties},
                                 {"limits", ResultTable::Limits},
                                 {"scenarios", ResultTable::Scenarios},
                                 {"periods", ResultTable::Periods},
                                 {"rates", ResultTable::Rates},
                                 {"reservations", ResultTable::Reservations}},
                                table_);
  arguments.flag("--full", "Print every row of a big network as text, not a summary", full_);
}

void AllocationOutput::declare_probing(Arguments& arguments) {
  arguments.flag("--probe-prices",
                 "Solve again for each full link or limit and the budget, to settle what more would gain",
                 probe_prices_);
}

ReportFormat AllocationOutput::format() const {
  const bool only_table_says = table_ && !destination_.chosen_format && destination_.format() == ReportFormat::Text;
  return only_table_says ? ReportFormat::Csv : destination_.format();
}

void AllocationOutput::check(const std::vector<std::string>& inputs) const {
  if (table_ && format() != ReportFormat::Csv) throw InputError("--table goes with --format csv only");
  destination_.check(inputs);
}

ExitCode AllocationOutput::write(const Problem& problem, const Allocation& allocation,
                                 const SolveOptions& explaining) const {
  check(problem.files);
  const ReportFormat chosen = format();
  PriceProbing probing = probe_prices_ ? PriceProbing::All : PriceProbing::IfCheap;
  if (full_ && chosen != ReportFormat::Text) warn_of_idle("--full", "only text is ever shortened");
  if (chosen == ReportFormat::Csv) {
    if (probe_prices_) warn_of_idle("--probe-prices", "no CSV table has its findings");
    probing = PriceProbing::Ties;
  }
  if (table_ >= ResultTable::Scenarios && !problem.has_scenarios())
    print_warning("this table is empty, because the spec has no failure, traffic or period");
  const Findings findings = examine(problem, allocation, explaining, probing);
  Result result{problem, allocation, findings, explaining.gap};
  if (const double tolerance = tolerance_for_digits(allocation.digits); tolerance > kVerifyTolerance) {
    result.tolerance = tolerance;
  }

  print_notes(allocation.notes);
  for (const std::string& warning : result_warnings(result)) print_warning(printable(warning));
  OutputFile out(destination_.path);
  switch (chosen) {
    case ReportFormat::Text: write_text(out, result, full_); break;
    case ReportFormat::Json: write_json(out, result); break;
    case ReportFormat::Csv: write_csv(out, result, table_.value_or(ResultTable::Demands)); break;
    case ReportFormat::Html: write_html(out, result); break;
  }
  out.commit();
  if (allocation.status != Status::Optimal && (chosen == ReportFormat::Csv || out.is_regular()))
    print_status_notes(result);
  return exit_code_for(allocation.status);
}

void print_notes(const std::vector<std::string>& notes) {
  for (const std::string& note : notes) std::fprintf(stderr, "fairc: note: %s\n", printable(note).c_str());
}

ExitCode exit_code_for(Status status) {
  switch (status) {
    case Status::Optimal: return ExitCode::Done;
    case Status::Infeasible: return ExitCode::Infeasible;
    case Status::Unbounded: return ExitCode::Unbounded;
    case Status::Feasible:
    case Status::NoSolution: break;
  }
  return ExitCode::Stopped;
}

}  // namespace fairc
