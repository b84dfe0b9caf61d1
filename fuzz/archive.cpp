// Gzip files, zip archives and whole workbooks. Each is either refused, or gives text.
#include "fuzz/fuzz.hpp"
#include "grammar/files/data_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace fairc;
  try {
    const DataFile file = open_data_file(std::string(data, data + size), "Links", size % 2 == 0 ? "" : "windows-1250");
    fuzz::require(decode_text(file.content.text).text.size() <= file.content.text.size(), "the text is UTF-8");
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
