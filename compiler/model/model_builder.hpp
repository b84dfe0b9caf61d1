#pragma once

#include <optional>
#include <vector>

#include "compiler/model/linear_model.hpp"
#include "support/errors.hpp"

namespace fairc {

using ColumnId = std::uint32_t;
using RowId = std::uint32_t;

/// Stands for a row or column that a model does not have.
inline constexpr std::uint32_t kAbsent = UINT32_MAX;

/// The largest model that fairc builds, in non-zero entries.
inline constexpr std::size_t kMaxModelEntries = 40'000'000;

struct ModelTooLarge : InputError {
  using InputError::InputError;
};

/// constant + Σ coefficient * column, in the spec's units.
struct Expression {
  struct Term {
    ColumnId column = 0;
    double coefficient = 0;
  };
  std::vector<Term> terms;
  double constant = 0;

  Expression& add(ColumnId column, double coefficient);
  Expression& add(const Expression& other, double factor);
  [[nodiscard]] double value(std::span<const double> columns) const;
};

enum class Scaling : std::uint8_t {
  Precise,   ///< Units are powers of two, which lose no digits
  Readable,  ///< Units are powers of ten, and 1 where that will do
};

/// The unit for quantities of about this size; 1 if the size is 0 or infinite.
double unit_near(double size, Scaling scaling);

/// The scenario or the period that a part of a model belongs to.
struct Scope {
  IndexKind kind = IndexKind::Scenario;
  std::uint32_t id = 0;
  std::string_view prefix;  ///< A constant, for the names of its families
};

/// The origin with the scope's index before its own.
Origin within(Scope scope, const Origin& origin);

/// Takes a model in the spec's units and stores it scaled. Solvers work to absolute tolerances, so each row and column
/// is given the `size` that its values are expected to have.
class ModelBuilder {
 public:
  explicit ModelBuilder(Scaling scaling, std::size_t max_entries = kMaxModelEntries)
      : scaling_(scaling), max_entries_(max_entries) {}

  /// Rows and columns that are added from now on get this index before their own. With nothing, they get none.
  void enter(std::optional<Scope> scope) { scope_ = scope; }

  ColumnId column(const Origin& origin, double lower, double upper, double size);
  /// A count of things. Unless `whole`, it may be fractional.
  ColumnId count(const Origin& origin, double lower, double upper, bool whole);
  /// A level that outcomes are compared with, and how far one of them lies below it.
  ColumnId threshold(const Origin& origin, double size);
  ColumnId shortfall(const Origin& origin, double size);
  void rebound(ColumnId column, double lower, double upper);
  RowId row(const Origin& origin, double lower, double upper, double size);
  /// At most once for each row and column. Does nothing if the row is kAbsent.
  void set(RowId row, ColumnId column, double coefficient);
  /// lower <= expression <= upper. With `size` 0, the row is sized by its largest term.
  RowId constrain(const Origin& origin, double lower, Expression expression, double upper, double size = 0);
  void optimize(Sense sense, Expression objective);

  /// Throws ModelTooLarge if that many more entries would make the model too large.
  void expect_entries(double count) const;

  /// Room for that many more, each with one entry, so that a large model is not copied as it grows.
  void reserve_columns(std::size_t count);

  [[nodiscard]] Scaling scaling() const { return scaling_; }
  [[nodiscard]] LinearModel finish() && { return std::move(model_); }

 private:
  [[nodiscard]] double term_size(const Expression::Term& term) const;

  [[nodiscard]] Origin scoped(const Origin& origin) const { return scope_ ? within(*scope_, origin) : origin; }

  std::optional<Scope> scope_;
  Scaling scaling_;
  std::size_t max_entries_;
  LinearModel model_;
};

}  // namespace fairc
