# Proportional fairness as it is done without fairc: a linear program with a fixed broken line for ln(rate), and one
# flow for each source rather than for each demand.

set NODES;
set LIMITS;                     # One for each direction of a duplex link, and one for any other link
param room{LIMITS};             # Negative for no limit
set ARCS;
param origin{ARCS} symbolic in NODES;
param finish{ARCS} symbolic in NODES;
param limit{ARCS} symbolic in LIMITS;
set DEMANDS;
param sender{DEMANDS} symbolic in NODES;
param receiver{DEMANDS} symbolic in NODES;
param offered{DEMANDS};         # 0 if unknown

param cap_factor default 0;     # If positive, no rate exceeds this multiple of what is offered
param highest;                  # The broken line spans five decades below this rate
param chords := 32;
param knot{c in 0..chords} := highest * 10 ^ (5 * (c / chords - 1));
param gain{c in 1..chords} := log(knot[c] / knot[c - 1]) / (knot[c] - knot[c - 1]);
param foot{c in 1..chords} := if c > 1 then knot[c - 1] else 0;
param ceiling{d in DEMANDS} := if cap_factor * offered[d] > 0 then cap_factor * offered[d] else highest;

set SENDERS := setof{d in DEMANDS} sender[d];
set SENT{s in SENDERS} := {d in DEMANDS: sender[d] = s};
set ENTERING{n in NODES} := {a in ARCS: finish[a] = n};
set LEAVING{n in NODES} := {a in ARCS: origin[a] = n};
set SHARING{l in LIMITS} := {a in ARCS: limit[a] = l};
set STEPS{d in DEMANDS} := {c in 1..chords: foot[c] < ceiling[d]};

var step{d in DEMANDS, c in STEPS[d]} >= 0, <= min(knot[c], ceiling[d]) - foot[c];
var delivered{DEMANDS};
var carried{SENDERS, ARCS} >= 0;

maximize welfare: sum{d in DEMANDS, c in STEPS[d]} gain[c] * step[d, c];

subject to steps_add_up{d in DEMANDS}: sum{c in STEPS[d]} step[d, c] = delivered[d];
subject to conservation{s in SENDERS, n in NODES diff {s}}:
  sum{a in ENTERING[n]} carried[s, a] = sum{a in LEAVING[n]} carried[s, a] + sum{d in SENT[s]: receiver[d] = n} delivered[d];
subject to within_limit{l in LIMITS: room[l] >= 0}: sum{a in SHARING[l], s in SENDERS} carried[s, a] <= room[l];

end;
