// The parties and the policy limits of a result, in each format. Without rates, all are empty.
#pragma once

#include <string>
#include <vector>

#include "report/result/result.hpp"
#include "report/writers/csv_writer.hpp"
#include "report/writers/table.hpp"

namespace fairc {

struct PartyTable {
  std::string title;  ///< "Parties of objective 2"
  Table table;
};

/// One for each stage with `per`, and one for groups that no stage is fair to. Those of more than `most_in_order` rows
/// start with the worst off.
std::vector<PartyTable> party_tables(const Result& result, std::size_t most_in_order);
/// Those that are reached come first.
Table limit_table(const Result& result);

/// The fields `parties` and `limits` of the JSON result.
void write_policies(JsonWriter& json, const Result& result);
/// The fields `kind` and `name`.
void write_policy_name(JsonWriter& json, const Problem& problem, const PolicyLimit& limit);
/// The fields `held_by`, `holding_links` and, if there are any, `holding_limits`.
void write_hold(JsonWriter& json, const Result& result, const Hold& hold);

void write_party_rows(CsvWriter& csv, const Result& result);
void write_limit_rows(CsvWriter& csv, const Result& result);

}  // namespace fairc
