// What "equal", "full" and "optimal" rest on. Each is relative to the size of the numbers compared, so none depends on
// the spec's unit.
#pragma once

namespace fairc {

/// One arithmetic result against another: a few units in the last place.
inline constexpr double kLastDigits = 1e-15;

/// Two sums of the same few hundred terms, such as the prices along a path.
inline constexpr double kPathRounding = 1e-13;

/// Two sums of very many terms, such as a link's load, or a sum of numbers that were typed in decimal.
inline constexpr double kSumRounding = 1e-12;

/// A solution of a linear system, as the simplex and interior-point methods leave it. A limit that is passed by less
/// is kept.
inline constexpr double kSolveRounding = 1e-10;

/// Room, or a price, of less than this part of a limit or of the highest price counts as none.
inline constexpr double kNegligible = 1e-9;

/// How far a rate may be from the best one for its price before a method calls it settled.
inline constexpr double kRateAccuracy = 1e-7;

/// The gap within which a problem without integer choices counts as solved.
inline constexpr double kContinuousGap = 1e-6;

/// The error that the verifier forgives in numbers that are known to full precision.
inline constexpr double kVerifyTolerance = 1e-6;

}  // namespace fairc
