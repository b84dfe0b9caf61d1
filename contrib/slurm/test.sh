#!/bin/bash
# Runs sweep-array.sh on a one-node Slurm of its own, bound to loopback, and compares the merged
# shards with the unsharded sweep. All that it starts and writes is gone when it ends.
#
#   apt-get install slurmctld slurmd slurm-client munge iproute2
#   sudo contrib/slurm/test.sh build/fairc
set -euo pipefail

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

(($# == 1)) || fail "usage: $0 FAIRC"
((EUID == 0)) || fail "slurmd must run as root"
for program in munged mungekey slurmctld slurmd sbatch ss; do
  command -v "$program" >/dev/null || fail "$program is not installed"
done

FAIRC=$(realpath "$1")
here=$(dirname "$(realpath "$0")")
host=$(hostname -s)
# The daemons bind to the address of the host's name.
[[ $(getent ahostsv4 "$(hostname)") == 127.* ]] || fail "the name $(hostname) must resolve to a loopback address"
work=$(mktemp -d)
port=${SLURM_TEST_PORT:-16817}
export FAIRC SLURM_CONF=$work/slurm.conf
daemons=()

clean_up() {
  local status=$?
  ((status == 0)) || tail -n 15 "$work"/*.log "$work"/slurm-*.out >&2 || true
  for ((i = ${#daemons[@]} - 1; i >= 0; i--)); do
    kill "${daemons[i]}" 2>/dev/null || true
    wait "${daemons[i]}" || true
  done
  rm -rf "$work"
}
trap clean_up EXIT

start() {
  "$@" >"$work/$1.log" 2>&1 &
  daemons+=($!)
}

wait_until() {
  for _ in {1..60}; do
    "$@" && return
    sleep 0.5
  done
  fail "gave up waiting for: $*"
}

node_is_idle() { [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; }

write_configuration() {
  cat >"$SLURM_CONF" <<END
ClusterName=fairc
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=$host Default=YES
END
}

require_loopback() {
  local addresses
  addresses=$(ss -Hltn "( sport = :$port or sport = :$((port + 1)) )" | awk '{print $4}')
  [[ $(grep -c '^127\.' <<<"$addresses") == 2 && $(wc -l <<<"$addresses") == 2 ]] ||
    fail "the daemons should listen on loopback alone, not on: $addresses"
}

cd "$work"
chmod 755 .
mkdir state spool
write_configuration
mungekey --create --keyfile=munge.key
start munged --foreground --key-file="$work/munge.key" --socket="$work/munge.socket" \
  --pid-file="$work/munged.pid" --seed-file="$work/munged.seed"
wait_until test -S munge.socket
start slurmctld -D
start slurmd -D
wait_until node_is_idle
require_loopback

cat >ring.fair <<'END'
param C = 10
link ab: a <-> b { capacity = C }
link bc: b <-> c { capacity = 7 }
link ca: c <-> a { capacity = 4 }
demand * -> * { minimum = 1.5 }
maximize sum of log(rate)
END
sweep=(ring.fair --over C=2:10:2 --failures)

job=$(sbatch --parsable --array=1-4 "$here/sweep-array.sh" shards "${sweep[@]}")
job=${job%%;*}
timeout 120 sbatch --wait --quiet --dependency="afterany:$job" --wrap "'$FAIRC' merge shards/*.shard -o merged.csv"
"$FAIRC" sweep "${sweep[@]}" -o whole.csv
cmp merged.csv whole.csv || fail "the merged shards differ from the whole sweep"

rm shards/3-of-4.shard
if "$FAIRC" merge shards/*.shard 2>/dev/null; then fail "merge accepted a missing shard"; fi
SHARDS=4 timeout 120 sbatch --wait --quiet --array=3 "$here/sweep-array.sh" shards "${sweep[@]}"
"$FAIRC" merge shards/*.shard --format csv | cmp - whole.csv || fail "a shard that was run again differs"

echo "passed: $(($(wc -l <whole.csv) - 1)) variants in 4 shards on $(sinfo --version)"
