// The files that an import with `traffic = each` stands for.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fairc {

struct TrafficFile {
  std::filesystem::path path;
  std::string name;  ///< Of its traffic
};

/// Whether the pattern has a `*`, or is a folder.
bool names_many_files(const std::filesystem::path& folder, std::string_view pattern);

/// The files that match, with numbers in their names in rising order, or nothing beyond `limit`. Hidden files and the
/// lock files of spreadsheets are left out. The names are distinct.
std::optional<std::vector<TrafficFile>> traffic_files(const std::filesystem::path& folder, std::string_view pattern,
                                                      std::size_t limit);

/// The file's name without its folder and its ending.
std::string traffic_name_of(const std::filesystem::path& file);

}  // namespace fairc
