#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "emitters/text/file_names.hpp"
#include "emitters/text/mathprog_blocks.hpp"
#include "emitters/text/model_text.hpp"

namespace fairc {

/// A block's members with the parameters that they have. It is declared in the model and filled in the data section.
struct MathProgTable {
  struct Parameter {
    std::string name;
    double usual = 0;
    std::vector<double> values;
  };

  std::string set;
  std::vector<const Origin*> members;
  std::vector<std::string> dummies;
  std::vector<Parameter> parameters;
};

/// Writes the statements of a MathProg data section.
class MathProgData {
 public:
  MathProgData(const LinearModel& model, const FileNames& names, ModelText& text)
      : model_(model), names_(names), text_(text) {}

  void write_table(const MathProgTable& table);
  /// For each of the rows, the set that the term sums over.
  void write_term_sets(const MathProgTerm& term, const MathProgBlock& rows);

 private:
  void write_index(const Origin& origin, std::size_t position);
  void write_indices(const Origin& origin, std::string_view separator);
  void write_term_member(const MathProgTerm& term, const LinearModel::Entry& entry);

  const LinearModel& model_;
  const FileNames& names_;
  ModelText& text_;
};

}  // namespace fairc
