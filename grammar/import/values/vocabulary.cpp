#include "grammar/import/values/vocabulary.hpp"

#include <algorithm>

#include "grammar/import/values/numbers.hpp"
#include "grammar/import/values/text.hpp"
#include "grammar/import/values/unicode.hpp"

namespace fairc::importing {
namespace {

/// "Directed edge" gives "directed", and "A -> Z" gives "->".
std::string without_link_noun(std::string_view text) {
  const std::string lower = lower_case(text);
  if (lower.size() > 2 && lower.starts_with('a') && (lower.ends_with('b') || lower.ends_with('z')) &&
      squashed(lower).size() <= 5) {
    const std::string_view sign = trimmed(std::string_view(lower).substr(1, lower.size() - 2));
    if (!sign.empty() && !is_lower(sign[0])) return std::string(sign);
  }
  const std::size_t last = lower.find_last_of(" _-");
  const bool has_noun =
      last != std::string::npos && is_one_of(lower.substr(last + 1), "link edge arc circuit connection");
  return has_noun ? lower.substr(0, last) : lower;
}

}  // namespace

WordSet::WordSet(std::string_view words) {
  while (!words.empty()) words_.insert(letters_of(take_word(words)));
}

bool WordSet::has(std::string_view text) const {
  constexpr std::size_t kLongestWord = 100;
  return text.size() <= kLongestWord && words_.contains(letters_of(text));
}

bool WordSet::occurs_in(std::string_view text) const {
  return std::ranges::any_of(words_of(text), [&](const std::string& word) { return words_.contains(word); });
}

bool is_missing_value(std::string_view text) {
  if (text.empty() || is_digit(text[0])) return text.empty();
  return is_one_of(lower_case(text), "na n/a n.a. nan -nan +nan <na> #n/a #nv none null nil \\n - -- \u2013 \u2014");
}

bool is_infinite_value(std::string_view text) {
  // Programs without an infinity write the largest double.
  if (const auto number = plain_number(text)) return *number > 1e308;
  if (text.starts_with('+')) text.remove_prefix(1);
  return is_one_of(lower_case(text), "unlimited inf infinity infinite \u221E");
}

std::optional<bool> truth_in(std::string_view text) {
  static const WordSet kYes("true t yes y x wahr ja j vrai oui verdadero sí sim vero waar tak ano да 是");
  static const WordSet kNo("false f no n falsch nein faux non falso não onwaar nee nie ne nej нет 否");
  if (const auto number = plain_number(text); number && (*number == 0 || *number == 1)) return *number == 1;
  if (kYes.has(text)) return true;
  return kNo.has(text) ? std::optional(false) : std::nullopt;
}

std::optional<DirectionWord> direction_in(std::string_view text) {
  using enum syntax::Direction;
  static const WordSet kOneWay(
      "oneway 1way directed unidirectional unidir simplex gerichtet unidirektional einseitig einweg orienté orientée "
      "dirigé dirigée unidirectionnel unidirectionnelle sens_unique dirigido dirigida unidireccional direcionado "
      "direcionada unidirecional orientato orientata unidirezionale monodirezionale gericht eenrichting "
      "unidirectioneel skierowany skierowana jednokierunkowy jednokierunkowe orientovaná jednosměrný riktad "
      "enkelriktad yönlü tek_yönlü irányított ориентированное ориентированный направленное однонаправленный "
      "односторонний орієнтоване спрямоване suunnattu yksisuuntainen rettet ensrettet envejs enveis orientat "
      "direcționat dirigit usmjeren usmeren κατευθυνόμενη κατευθυνόμενο موجه berarah 有向 有向的 单向 單向 片方向 "
      "単方向 단방향");
  static const WordSet kDuplex(
      "twoway 2way undirected nondirected bidirectional bidirected bidir duplex fullduplex mutual bothways "
      "bothdirections ungerichtet bidirektional beidseitig vollduplex non_orienté non_orientée non_dirigé non_dirigée "
      "bidirectionnel bidirectionnelle double_sens no_dirigido no_dirigida bidireccional não_dirigido não_dirigida "
      "não_direcionado não_direcionada bidirecional non_orientato non_orientata bidirezionale ongericht tweerichting "
      "bidirectioneel nieskierowany nieskierowana dwukierunkowy dwukierunkowe neorientovaná obousměrný oriktad "
      "dubbelriktad yönsüz çift_yönlü irányítatlan неориентированное неориентированный ненаправленное "
      "двунаправленный двусторонний дуплекс неорієнтоване неспрямоване suuntaamaton kaksisuuntainen urettet tovejs "
      "toveis neorientat nedirecționat no_dirigit neusmjeren neusmeren μη_κατευθυνόμενη μη_κατευθυνόμενο غير_موجه "
      "tak_berarah 无向 无向的 無向 双向 雙向 双方向 全双工 全二重 무방향 양방향");
  static const WordSet kShared("halfduplex halbduplex semiduplex полудуплекс 半双工 半二重");
  static const WordSet kPerhapsOneWay("uni forward fwd diretto");
  static const WordSet kPerhapsDuplex("both bi bidi full symmetric beide ambos indiretto");
  static const WordSet kPerhapsShared("shared half");
  const std::string word = without_link_noun(text);
  if (is_one_of(word, "-> --> => \u2192") || kOneWay.has(word)) return {{OneWay, true}};
  if (is_one_of(word, "<-> <--> <=> \u2194 \u21C4") || kDuplex.has(word)) return {{Duplex, true}};
  if (kShared.has(word)) return {{Shared, true}};
  if (kPerhapsOneWay.has(text)) return {{OneWay, false}};
  if (kPerhapsDuplex.has(text)) return {{Duplex, false}};
  if (text == "--" || kPerhapsShared.has(text)) return {{Shared, false}};
  return {};
}

bool is_total_label(std::string_view text) {
  return is_one_of(squashed(text), "total totals grandtotal subtotal sum summe gesamt");
}

bool hints_at_total(std::string_view text) {
  static const WordSet kTotals(
      "total totals subtotal subtotals sum sums all overall aggregate Σ ∑ summe gesamt insgesamt gesamtsumme "
      "gesamtergebnis zwischensumme ergebnis alle somme totaux tous ensemble suma totales todos totale somma tutti "
      "totaal subtotaal totalt summa razem ogółem celkem yhteensä összesen toplam итого итог всего сумма 合计 总计 "
      "小计 合計 総計 小計 합계");
  return kTotals.occurs_in(text);
}

bool mentions_unit(std::string_view text) {
  static const WordSet kUnits(
      "unit units uom einheit maßeinheit unité unités unidad unidades unità unidade eenheid jednostka jednotka enhet "
      "yksikkö birim единица ед 单位 単位 단위");
  // igraph joins the words of a field's name.
  return kUnits.occurs_in(text) || letters_of(text).ends_with("unit") || letters_of(text).ends_with("units");
}

bool mentions_capacity(std::string_view text) {
  static const WordSet kCapacities(
      "capacity capacities speed speeds kapazität kapazitäten capacité capacités capacidad capacidades capacità "
      "capacidade capaciteit");
  return kCapacities.occurs_in(text);
}

bool mentions_traffic(std::string_view text) {
  static const WordSet kTraffic(
      "traffic demand demands volume volumes required requested verkehr bedarf trafic demande tráfico demanda "
      "traffico tráfego verkeer");
  return kTraffic.occurs_in(text);
}

}  // namespace fairc::importing
