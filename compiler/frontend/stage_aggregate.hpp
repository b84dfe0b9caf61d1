#pragma once

#include <string>
#include <vector>

#include "compiler/frontend/lowering.hpp"

namespace fairc {

std::span<const syntax::Value> arguments_of(const syntax::Call& call);

/// Otherwise reports that the call is written as `form`.
bool has_arguments(const syntax::Call& call, std::size_t least, std::size_t most, std::string_view form,
                   Diagnostics& diagnostics);

/// Lowers a stage's aggregate. Its functions return whether their part was valid.
class AggregateLowering {
 public:
  AggregateLowering(const syntax::Call& call, Stage& stage, Lowering& lowering)
      : call_(call), stage_(stage), lowering_(lowering), diagnostics_(lowering.diagnostics) {}

  bool read();
  /// Sets the stage's order weights for this many parties.
  bool fit(std::size_t parties);
  /// As in Stage::text.
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  bool read_worst();
  bool read_weights();

  const syntax::Call& call_;
  Stage& stage_;
  Lowering& lowering_;
  Diagnostics& diagnostics_;
  std::string text_;
  std::size_t worst_count_ = 0;
  std::vector<double> weights_;
  bool repeats_last_ = false;
  bool is_linear_ = false;
};

}  // namespace fairc
