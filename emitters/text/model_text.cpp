#include "emitters/text/model_text.hpp"

#include <charconv>
#include <string>

#include "emitters/text/safe_labels.hpp"
#include "support/digest.hpp"

namespace fairc {

void ModelText::comment(std::string_view sentence) {
  constexpr std::size_t kWidth = 78;
  const std::string_view mark = format_ == ModelFormat::Lp ? "\\ " : format_ == ModelFormat::MathProg ? "# " : "* ";
  const std::string ascii = ascii_text(sentence);
  for (std::string_view rest = ascii; !rest.empty();) {
    const std::size_t space = rest.size() <= kWidth ? rest.size() : rest.rfind(' ', kWidth);
    const std::size_t end = std::min(space, kWidth);
    line(mark, rest.substr(0, end));
    rest.remove_prefix(std::min(rest.find_first_not_of(' ', end), rest.size()));
  }
}

std::string_view ModelText::number(double value) {
  KnownNumber& known = known_numbers_[Digest().add(value).value() >> (64 - kKnownNumberBits)];
  char* const text = known.text.data();
  if (known.size == 0 || known.value != value) {
    known.value = value;
    known.size = static_cast<std::uint8_t>(std::to_chars(text, text + known.text.size(), value + 0.0).ptr - text);
  }
  return {text, known.size};
}

}  // namespace fairc
