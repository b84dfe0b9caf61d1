#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/model/linear_model.hpp"
#include "emitters/text/model_format.hpp"

namespace fairc {

/// LP has no two-sided rows. The upper side of one becomes a row of its own, whose name ends like this.
inline constexpr std::string_view kUpperSideSuffix = ".max";

/// What a model file, and so a solution file, calls each row and column: `flow(Koln,e1)` in LP and free MPS,
/// `C0000012` in fixed MPS, and `flow['Köln',e1]` in MathProg. An id without a label stands for itself.
class FileNames {
 public:
  /// Throws InputError if the format has too few names for the model.
  FileNames(const LinearModel& model, const ModelLabels& labels, ModelFormat format);

  [[nodiscard]] std::string_view column(std::size_t index) const { return name(index); }
  [[nodiscard]] std::string_view row(std::size_t index) const { return name(column_count_ + index); }
  [[nodiscard]] std::string_view objective() const { return format_ == ModelFormat::FixedMps ? "OBJ" : "objective"; }

  /// The labels as they stand in these names. There are none in fixed MPS, and none for IndexKind::Number.
  [[nodiscard]] const std::vector<std::string>& labels(IndexKind kind) const {
    return labels_[static_cast<std::size_t>(kind)];
  }

 private:
  [[nodiscard]] std::string_view name(std::size_t position) const {
    return {text_.data() + starts_[position], starts_[position + 1] - starts_[position]};
  }
  void add_numbered(char prefix, std::size_t count);
  void add_indexed(std::string_view prefix, const Origin& origin);

  ModelFormat format_;
  std::size_t column_count_;
  std::array<std::vector<std::string>, 8> labels_;
  std::string text_;  ///< All names end to end: the columns', then the rows'
  std::vector<std::size_t> starts_{0};
};

}  // namespace fairc
