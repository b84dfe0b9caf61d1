#include "grammar/import/values/synonyms.hpp"

#include "grammar/import/values/text.hpp"
#include "grammar/import/values/unicode.hpp"
#include "grammar/import/values/vocabulary.hpp"

namespace fairc::importing {
namespace {

/// Whether `letters` is in the set, perhaps with one of the `affixes` before or after it.
bool has_with_affix(const WordSet& words, std::string_view letters, std::string_view affixes) {
  if (words.has(letters)) return true;
  while (!affixes.empty()) {
    const std::string_view affix = take_word(affixes);
    if (letters.starts_with(affix) && words.has(letters.substr(affix.size()))) return true;
    if (letters.ends_with(affix) && words.has(letters.substr(0, letters.size() - affix.size()))) return true;
  }
  return false;
}

Role guessed_end(std::string_view letters) {
  static const WordSet kFrom(
      "from source src origin origins sources sender head_end local quelle start ursprung von origine départ origen "
      "desde origem da van bron źródło från откуда источник 起点 源 始点 送信元 출발");
  static const WordSet kTo(
      "to target dst dest destination destinations targets receiver tail_end remote neighbor neighbour peer ziel senke "
      "ende nach arrivée cible destino hasta hacia para destinazione naar doel cel till куда назначение 终点 目的 終点 "
      "宛先 도착");
  constexpr std::string_view kPlaces =
      "node site side end endpoint point router switch device host hostname location town city pop code knoten ort "
      "standort noeud nodo sitio";
  static const WordSet kFirst("a 1");
  static const WordSet kSecond("b z 2");
  if (has_with_affix(kFrom, letters, kPlaces) || (letters.size() > 1 && has_with_affix(kFirst, letters, kPlaces)))
    return Role::From;
  if (has_with_affix(kTo, letters, kPlaces) || (letters.size() > 1 && has_with_affix(kSecond, letters, kPlaces)))
    return Role::To;
  return Role::Ignored;
}

Role guessed_node_role(std::string_view letters) {
  static const WordSet kNames(
      "name site node town city village place location settlement municipality community exchange pop router ort "
      "standort gemeinde knoten nom ville commune nombre ciudad municipio localidad nome comune");
  static const WordSet kCounts(
      "population pop inhabitants residents people households hh homes premises dwellings subscribers customers users "
      "connections einwohner haushalte habitants ménages foyers población habitantes hogares abitanti famiglie");
  if (has_with_affix(kNames, letters, "name")) return Role::Name;
  while (!letters.empty() && is_digit(letters.back())) letters.remove_suffix(1);  // The year of a census
  return has_with_affix(kCounts, letters, "numberof noof num n count total passed anzahl") ? Role::Population
                                                                                           : Role::Ignored;
}

std::optional<Key> guessed_link_key(std::string_view letters) {
  static const WordSet kCapacities(
      "capacity capacities bandwidth speed bw bitrate datarate linerate linkrate kapazität bandbreite capacité débit "
      "bande_passante capacidad ancho_de_banda capacità banda capacidade largura_de_banda capaciteit bandbreedte "
      "przepustowość kapacita kapacitet ёмкость пропускная_способность 带宽 容量 帯域 대역폭");
  static const WordSet kDelays(
      "delay latency latenz verzögerung latence délai latencia retardo latenza задержка 时延 遅延");
  static const WordSet kMetrics("cost metric weight kosten metrik coût métrique coste costo métrica");
  constexpr std::string_view kProtocols = "igp ospf ospfv2 ospfv3 isis eigrp rip ospflink ospfinterface";
  if (has_with_affix(kCapacities, letters, "link edge port line circuit interface if total max maximum nominal"))
    return Key::Capacity;
  if (has_with_affix(kDelays, letters, "link edge oneway propagation prop")) return Key::Delay;
  if (!kMetrics.has(letters) && has_with_affix(kMetrics, letters, kProtocols)) return Key::Metric;
  if (is_one_of(letters, "igp isis metrik metrique metrica routingmetric routingweight linkweight")) return Key::Metric;
  return {};
}

bool is_volume_synonym(std::string_view letters) {
  static const WordSet kVolumes(
      "traffic demand demands volume verkehr bedarf nachfrage volumen trafic demande tráfico demanda traffico domanda "
      "tráfego verkeer ruch трафик 流量 需求 トラフィック 트래픽");
  return has_with_affix(kVolumes, letters,
                        "peak busyhour avg average mean total forecast offered required requested measured estimated "
                        "traffic sumof");
}

}  // namespace

Meaning guessed_meaning(std::string_view header, RecordKind kind) {
  const std::string letters = letters_of(header);
  if (letters.empty()) return {};
  const Role role = kind == RecordKind::Node ? guessed_node_role(letters) : guessed_end(letters);
  if (role != Role::Ignored) return {.role = role, .claim = Claim::Guess};
  if (kind == RecordKind::Demand && is_volume_synonym(letters)) return {Role::Attribute, Key::Volume, Claim::Guess};
  const std::optional<Key> key = kind == RecordKind::Link ? guessed_link_key(letters) : std::nullopt;
  return key ? Meaning{Role::Attribute, *key, Claim::Guess} : Meaning{};
}

}  // namespace fairc::importing
