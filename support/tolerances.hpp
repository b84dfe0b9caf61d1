// What "equal", "full" and "optimal" rest on. Each is relative to the size of the numbers compared, so none depends on
// the spec's unit.
#pragma once

namespace fairc {

/// One arithmetic result against another: a few units in the last place.
inline constexpr double kLastDigits = 1e-15;

/// A few numbers that were typed in decimal: 0.1 + 0.2 is not above 0.3.
inline constexpr double kTypedRounding = 1e-14;

/// Two sums of the same few hundred terms, such as the prices along a path.
inline constexpr double kPathRounding = 1e-13;

/// Two sums of very many terms, such as a link's load.
inline constexpr double kSumRounding = 1e-12;

/// A solution of a linear system, as the simplex and interior-point methods leave it. A limit that is passed by less
/// is kept.
inline constexpr double kSolveRounding = 1e-10;

/// Room, or a price, of less than this part of a limit or of the highest price counts as none.
inline constexpr double kNegligible = 1e-9;

/// How far a rate may be from the best one for its price before a method calls it settled.
inline constexpr double kRateAccuracy = 1e-7;

/// The five digits to which the rates of a smooth objective are promised, whatever the method.
inline constexpr double kPromisedRates = 1e-5;

/// The gap within which a problem without integer choices counts as solved.
inline constexpr double kContinuousGap = 1e-6;

/// The same with integer choices, unless the user names another. A solver's tolerances may keep a smaller one open.
inline constexpr double kIntegerGap = 1e-4;

/// The error that the verifier forgives in numbers that are known to full precision.
inline constexpr double kVerifyTolerance = 1e-6;

}  // namespace fairc
