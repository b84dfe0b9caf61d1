// What a spec may hold. docs/limits.md lists these for users.
#pragma once

#include <cstddef>

namespace fairc::limits {

inline constexpr std::size_t kFileBytes = std::size_t{256} << 20;
/// The parts of a workbook that are read, unpacked; likewise its sheet as text. XML takes several times its size.
inline constexpr std::size_t kWorkbookBytes = std::size_t{64} << 20;
inline constexpr std::size_t kDotEntries = 5'000'000;  ///< Nodes, ends of edges and attributes, defaults included
inline constexpr std::size_t kFiles = 1000;
inline constexpr std::size_t kTrafficFiles = 10'000;  ///< Those that a `*` matches, on top of kFiles
inline constexpr std::size_t kNesting = 64;           ///< Of brackets, and of imports
inline constexpr std::size_t kNameBytes = 4096;
inline constexpr std::size_t kAllDemandNameBytes = std::size_t{512} << 20;
inline constexpr std::size_t kDemands = 4'000'000;
inline constexpr std::size_t kConnections = 1'000'000'000;
inline constexpr std::size_t kHops = 1'000'000'000;
inline constexpr std::size_t kPathsPerDemand = 10'000;  ///< The K of `paths K`
inline constexpr std::size_t kPieces = 100'000;         ///< The n of `achievement(n)`
inline constexpr std::size_t kScenarios = 200'000;
/// Modules, points of broken lines and links of `via` paths, once each link and demand has its own copy; and the
/// volumes of traffics and the links of failures.
inline constexpr std::size_t kListEntries = 20'000'000;
/// The magnitudes of numbers other than 0, so that products of several stay finite.
inline constexpr double kSmallestNumber = 1e-30;
inline constexpr double kLargestNumber = 1e30;

inline constexpr std::size_t kErrorsShown = 25;
inline constexpr std::size_t kRepeatsCounted = 10'000;  ///< Of errors that are one mistake in many rows
inline constexpr std::size_t kWarningsShown = 10;       ///< For each code

}  // namespace fairc::limits
