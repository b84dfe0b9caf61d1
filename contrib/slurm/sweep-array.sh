#!/bin/bash
# One shard of a fairc sweep for each task of a Slurm job array.
#
#   job=$(sbatch --parsable --array=1-8 --cpus-per-task=4 sweep-array.sh shards net.fair --failures)
#   sbatch --dependency="afterany:${job%%;*}" --wrap 'fairc merge shards/*.shard -o failures.html'
#
# `--parsable` prints JOB or JOB;CLUSTER, and a dependency takes the job alone.
# The first argument is a folder that every node can write to, and the rest go to `fairc sweep`.
# FAIRC names the program if it is not on PATH. A task that is stopped keeps its finished rows, so
# submit the same command again to go on. To run only some tasks again, say how many shards there
# are in all: SHARDS=8 sbatch --array=3,5 ...
#
#SBATCH --job-name=fairc-sweep
#SBATCH --ntasks=1
#SBATCH --requeue
set -euo pipefail

if (($# < 2)) || [[ -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
  echo "usage: sbatch --array=1-N sweep-array.sh FOLDER SPEC [OPTIONS OF fairc sweep]" >&2
  exit 2
fi
if [[ -z ${SHARDS:-} ]] && [[ ${SLURM_ARRAY_TASK_MIN:-}-${SLURM_ARRAY_TASK_MAX:-} != "1-$SLURM_ARRAY_TASK_COUNT" ]]; then
  echo "sweep-array.sh: use --array=1-N, or set SHARDS to the number of shards" >&2
  exit 2
fi

folder=$1
shift
shard=$SLURM_ARRAY_TASK_ID
shards=${SHARDS:-$SLURM_ARRAY_TASK_COUNT}
mkdir -p -- "$folder"
# With exec, Slurm's SIGTERM reaches fairc itself.
exec "${FAIRC:-fairc}" sweep "$@" --jobs "${SLURM_CPUS_PER_TASK:-1}" --shard "$shard/$shards" \
  -o "$folder/$shard-of-$shards.shard"
