#include "compiler/frontend/traffic_files.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "grammar/source/utf8.hpp"
#include "grammar/syntax/tokens.hpp"

namespace fairc {
namespace {

using FilePath = std::filesystem::path;

bool matches_pattern(std::string_view name, std::string_view pattern) {
  std::size_t star = pattern.find('*');
  if (!name.starts_with(pattern.substr(0, star))) return false;
  name.remove_prefix(star);
  for (pattern.remove_prefix(star + 1); (star = pattern.find('*')) != std::string_view::npos;
       pattern.remove_prefix(star + 1)) {
    const std::size_t found = name.find(pattern.substr(0, star));
    if (found == std::string_view::npos) return false;
    name.remove_prefix(found + star);
  }
  return name.ends_with(pattern);
}

/// With each run of digits padded, so that "9" comes before "10".
std::string natural_order(const FilePath& path) {
  constexpr std::size_t kDigits = 20;
  std::string key;
  for (std::string_view rest = path.native(); !rest.empty();) {
    const std::size_t digits = std::ranges::find_if_not(rest, syntax::is_digit) - rest.begin();
    if (digits > 0) key.append(kDigits - std::min(digits, kDigits), '0');
    key += rest.substr(0, std::max<std::size_t>(digits, 1));
    rest.remove_prefix(std::max<std::size_t>(digits, 1));
  }
  return key + '/' + path.native();
}

/// The paths, relative to `folder`, that go on from one of `starts` with a name that matches `step`.
std::vector<FilePath> step_into(const FilePath& folder, std::vector<FilePath> starts, const FilePath& step,
                                std::size_t limit) {
  if (step.native().find('*') == std::string::npos) {
    for (FilePath& start : starts) start /= step;
    return starts;
  }
  std::vector<FilePath> found;
  for (const FilePath& start : starts) {
    std::error_code failure;
    std::filesystem::directory_iterator entry(folder / start / ".", failure);
    for (; !failure && entry != std::filesystem::directory_iterator(); entry.increment(failure)) {
      const std::string name = entry->path().filename();
      if (name.starts_with('.') || name.starts_with("~$") || !matches_pattern(name, step.native())) continue;
      found.push_back(start / name);
      if (found.size() == limit) return found;
    }
  }
  return found;
}

/// A file's name can hold bytes that a spec's text cannot.
std::string writable_name(std::string_view text) {
  std::string name;
  while (!text.empty()) {
    const Character next = first_character(text);
    name += next.bytes == 0 || next.code < ' ' || next.code == 0x7F ? "_" : text.substr(0, next.bytes);
    text.remove_prefix(std::max<std::size_t>(next.bytes, 1));
  }
  return name;
}

}  // namespace

bool names_many_files(const FilePath& folder, std::string_view pattern) {
  std::error_code failure;
  return pattern.find('*') != std::string_view::npos || std::filesystem::is_directory(folder / pattern, failure);
}

std::string traffic_name_of(const FilePath& file) {
  const bool is_packed = file.extension() == ".gz" || file.extension() == ".zip";
  return writable_name((is_packed ? file.stem() : file).stem().native());
}

std::optional<std::vector<TrafficFile>> traffic_files(const FilePath& folder, std::string_view pattern,
                                                      std::size_t limit) {
  const FilePath full = pattern.find('*') == std::string_view::npos ? FilePath(pattern) / "*" : FilePath(pattern);
  std::vector<FilePath> paths(1);
  for (const FilePath& step : full) {
    paths = step_into(folder, std::move(paths), step, limit + 1);
    if (paths.size() > limit) return std::nullopt;
  }
  std::erase_if(paths, [&](const FilePath& path) {
    std::error_code failure;
    const std::filesystem::file_status status = std::filesystem::symlink_status(folder / path, failure);
    return !std::filesystem::exists(status) || std::filesystem::is_directory(folder / path, failure);
  });
  std::ranges::sort(paths, {}, natural_order);

  std::vector<TrafficFile> files;
  std::set<std::string> names;
  for (const FilePath& path : paths) {
    files.push_back({folder / path, traffic_name_of(path)});
    names.insert(files.back().name);
  }
  if (names.size() == files.size()) return files;
  FilePath common;
  for (auto step = full.begin(); step->native().find('*') == std::string::npos; ++step) common /= *step;
  for (std::size_t i = 0; i < files.size(); ++i)
    files[i].name = writable_name((common.empty() ? paths[i] : paths[i].lexically_relative(common)).native());
  return files;
}

}  // namespace fairc
