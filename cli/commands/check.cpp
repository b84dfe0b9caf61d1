#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/commands.hpp"
#include "cli/report_output.hpp"
#include "cli/spec_input.hpp"
#include "compiler/scenarios/scenarios.hpp"
#include "report/writers/json_writer.hpp"
#include "report/writers/numbers.hpp"

namespace fairc {
namespace {

void write_place_fields(JsonWriter& json, Location where, const Sources& sources) {
  const auto known = [](std::uint32_t number) { return number > 0 ? std::optional(number) : std::nullopt; };
  json.field("file", sources.file(where.file).name());
  json.field("line", known(where.line));
  json.field("column", known(where.column));
}

void write_diagnostic_object(JsonWriter& json, const Diagnostic& diagnostic, const Sources& sources) {
  json.begin_object();
  json.field("severity", severity_name(severity_of(diagnostic.code)));
  json.field("code", code_name(diagnostic.code));
  write_place_fields(json, diagnostic.where, sources);
  json.field("message", diagnostic.message);
  json.text_or_null("hint", diagnostic.hint);
  json.key("related").begin_array();
  for (const RelatedPlace& place : diagnostic.related) {
    json.begin_object();
    write_place_fields(json, place.where, sources);
    json.field("message", place.message);
    json.end();
  }
  json.end();
  json.end();
}

void write_check_json(const Compilation& compilation, OutputFile& out) {
  const Problem& problem = compilation.problem;
  JsonWriter json(out);
  json.begin_object(JsonWriter::Layout::LineEach);
  json.field("format", 1);
  json.field("ok", compilation.ok());
  json.text_or_null("unit", problem.unit);
  json.field("nodes", problem.nodes.size());
  json.field("links", problem.links.size());
  json.field("classes", problem.classes.size());
  json.field("demands", problem.demands.size());
  json.field("periods", problem.periods.size());
  json.field("traffics", problem.traffics.size());
  json.field("failures", problem.outages.size());
  json.field("scenarios", scenario_count(problem));
  json.key("objectives").begin_array();
  for (const Stage& stage : problem.stages) json.value(stage.text);
  json.end();
  json.key("diagnostics").begin_array(JsonWriter::Layout::LineEach);
  for (const Diagnostic& diagnostic : compilation.diagnostics.list()) {
    write_diagnostic_object(json, diagnostic, compilation.sources);
  }
  json.end();
  json.field("diagnostics_omitted", compilation.diagnostics.omitted());
  json.end();
}

std::string scenario_summary(const Problem& problem) {
  std::vector<std::string> factors;
  if (!problem.periods.empty()) factors.push_back(format_count(problem.periods.size(), "period"));
  if (!problem.traffics.empty()) factors.push_back(format_count(problem.traffics.size(), "traffic"));
  if (!problem.outages.empty()) factors.push_back("intact or in " + format_count(problem.outages.size(), "failure"));
  return fmt::format("  {}: {}\n", format_count(scenario_count(problem), "scenario"), fmt::join(factors, ", "));
}

std::string check_summary(const Problem& problem) {
  std::string text =
      fmt::format("{}: ok: {}, {}, {}\n", problem.files[0], format_count(problem.nodes.size(), "node"),
                  format_count(problem.links.size(), "link"), format_count(problem.demands.size(), "demand"));
  if (problem.has_scenarios()) text += scenario_summary(problem);
  for (const Stage& stage : problem.stages) {
    text += fmt::format("  {}{}\n", &stage == problem.stages.data() ? "" : "then ", stage.text);
  }
  return text;
}

class CheckCommand : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"check",
            "Report a spec's mistakes and its size, without solving",
            "Exits with 2 if there are errors. A network with no demands or no objective yet gets a warning.",
            {{"fairc check net.fair", "Look for mistakes"},
             {"fairc check net.fair --format json", "The same, for an editor or a script"}}};
  }

  void declare(Arguments& arguments) override {
    spec_.declare(arguments);
    arguments.choice<bool>("--format", "Default: json if -o ends in .json, else text",
                           {{"text", false}, {"json", true}}, json_);
    arguments.option("-o,--output", "FILE", "Write to this file, not to standard output", output_);
  }

  ExitCode run() override {
    Compilation compilation = spec_.load_draft();
    ReportDestination{.path = output_}.check(compilation.problem.files);
    OutputFile out(output_);
    if (!json_.value_or(output_.ends_with(".json"))) {
      out.write(check_summary(accepted(std::move(compilation)).problem));
      out.commit();
      return ExitCode::Done;
    }
    write_check_json(compilation, out);
    out.commit();
    return compilation.ok() ? ExitCode::Done : ExitCode::Mistake;
  }

 private:
  SpecInput spec_;
  std::optional<bool> json_;
  std::string output_ = "-";
};

}  // namespace

std::unique_ptr<Command> check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace fairc
