#include "runtime/mip/tree/rows.hpp"

#include <algorithm>
#include <cmath>

namespace fairc::tree {

double norm_of(std::span<const Term> terms) {
  double squares = 0;
  for (const Term& term : terms) squares += term.factor * term.factor;
  return std::sqrt(squares);
}

void Cut::merge_terms() {
  if (!std::ranges::is_sorted(terms, {}, &Term::variable)) std::ranges::stable_sort(terms, {}, &Term::variable);
  std::size_t kept = 0;
  for (const Term term : terms) {
    if (kept > 0 && terms[kept - 1].variable == term.variable) {
      terms[kept - 1].factor += term.factor;
    } else {
      terms[kept++] = term;
    }
  }
  terms.resize(kept);
  std::erase_if(terms, [](const Term& term) { return term.factor == 0; });
}

Index Rows::add(std::span<const Term> terms, double limit, bool equality) {
  rows_.push_back({static_cast<Index>(terms_.size()), static_cast<Index>(terms.size()), limit, equality});
  terms_.insert(terms_.end(), terms.begin(), terms.end());
  return size() - 1;
}

Index Rows::add(const Cut& cut) {
  const Index row = add(cut.terms, -cut.least);
  for (Term& term : std::span(terms_).last(cut.terms.size())) term.factor = -term.factor;
  return row;
}

void Rows::truncate(Index count) {
  if (count >= size()) return;
  terms_.resize(rows_[count].first);
  rows_.resize(count);
}

Cut Rows::as_cut(Index row, double sign) const {
  Cut cut{{terms(row).begin(), terms(row).end()}, -sign * limit(row)};
  for (Term& term : cut.terms) term.factor *= -sign;
  return cut;
}

}  // namespace fairc::tree
