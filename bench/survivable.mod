# The cheapest capacity that carries every traffic matrix under any one link failure, as it is done without fairc: one
# linear program over all scenarios, with one flow for each source in each. Links are duplex.

set NODES;
set LINKS;
param first{LINKS} symbolic in NODES;
param second{LINKS} symbolic in NODES;
param price{LINKS};
set TRAFFICS;
param offered{TRAFFICS, NODES, NODES} default 0;
set STATES := LINKS union {"intact"};
set CUT_OFF within STATES cross NODES cross NODES;      # The pairs that a bridge parts

set STARTING{n in NODES} := {l in LINKS: first[l] = n};
set ENDING{n in NODES} := {l in LINKS: second[l] = n};

var size{LINKS} >= 0;
var forth{TRAFFICS, f in STATES, NODES, LINKS diff {f}} >= 0;
var back{TRAFFICS, f in STATES, NODES, LINKS diff {f}} >= 0;

minimize spent: sum{l in LINKS} price[l] * size[l];

subject to conservation{t in TRAFFICS, f in STATES, s in NODES, n in NODES diff {s}}:
  sum{l in ENDING[n] diff {f}} (forth[t, f, s, l] - back[t, f, s, l])
  - sum{l in STARTING[n] diff {f}} (forth[t, f, s, l] - back[t, f, s, l]) = if (f, s, n) in CUT_OFF then 0 else offered[t, s, n];
subject to room_forth{t in TRAFFICS, f in STATES, l in LINKS diff {f}}: sum{s in NODES} forth[t, f, s, l] <= size[l];
subject to room_back{t in TRAFFICS, f in STATES, l in LINKS diff {f}}: sum{s in NODES} back[t, f, s, l] <= size[l];

end;
