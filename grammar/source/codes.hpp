#pragma once

#include <cstdint>

namespace fairc {

/// A number keeps its meaning for ever. Errors lie below 700, warnings below 800, and notes above.
/// docs/diagnostics.md describes each.
enum class Code : std::uint16_t {
  // Text
  UnreadableFile = 101,
  Syntax = 102,
  UnknownStatement = 103,
  UnclosedBracket = 104,
  BadQuotes = 105,
  CommaInNumber = 106,
  UnknownUnit = 107,
  ByteUnit = 108,
  UnknownAttribute = 109,
  NotASpec = 110,
  OverLimit = 111,

  // Names
  UnknownName = 201,
  StatedTwice = 202,
  UnknownWord = 203,
  ParameterCycle = 204,
  ImportCycle = 205,
  BadDefinition = 206,

  // Values
  WrongShape = 301,
  WrongUnit = 302,
  UnitNotStated = 303,
  MisplacedPercent = 304,
  DivisionByZero = 305,
  OutOfRange = 306,
  NotWhole = 307,
  WrongOrder = 308,

  // The network and the objective
  SameEnds = 401,
  BadPath = 402,
  MissingAttribute = 403,
  RoutingConflict = 404,
  NoObjective = 405,
  NoDemands = 406,
  WrongWeightCount = 407,
  NoTop = 408,
  BadLimit = 409,
  UnfitOutcome = 410,  ///< For the parties of `per`
  NoLength = 411,
  BadProbabilities = 412,
  ScatteredPeriods = 413,

  // Data files
  UnknownFormat = 501,
  MalformedData = 502,
  AmbiguousData = 503,  ///< A number, a separator or a column could be read in two ways
  DirectionNeeded = 504,
  BadColumns = 505,       ///< A table lacks a column, or its kind cannot be told
  BadImportOption = 506,  ///< It does not fit the file
  NoCapacity = 507,

  // Warnings
  NoPath = 701,
  WeightsIgnored = 702,
  NoEffect = 703,
  NothingToSolve = 704,
  ImportedAgain = 705,
  DoubtfulData = 706,
  NoParty = 720,
  AlwaysAbsent = 721,
  DownTimeLeftOut = 722,

  // Notes
  Assumed = 801,  ///< An import chose what its file leaves open
  Dropped = 802,  ///< An import left out records
  Ignored = 803,  ///< An import left out columns, sections or fields
};

}  // namespace fairc
