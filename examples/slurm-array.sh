#!/usr/bin/env bash
#SBATCH --job-name=terracut
#SBATCH --output=terracut-%A-%a.log
#SBATCH --requeue
# Plans one shard of a catalogue, as a task of a Slurm job array:
#
#   sbatch --wait --array=1-20 --cpus-per-task=4 slurm-array.sh 20 RESULTS PATH... [FLAG]...
#   terracut report RESULTS/shard-*-of-20.jsonl --html report.html --csv report.csv
#
# The number of shards is given again so that single tasks can be repeated, as with --array=3,17.
# A repeated or requeued task goes on where it stopped. The working folder, the parts and RESULTS
# must be the same on every node. $TERRACUT names the program if it is not on the path.
set -euo pipefail
if (($# < 3)) || [[ -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
    echo "Usage: sbatch --array=1-SHARDS slurm-array.sh SHARDS RESULTS PATH... [FLAG]..." >&2
    exit 2
fi
shards=$1 results=$2
shift 2
mkdir -p -- "$results"
exec "${TERRACUT:-terracut}" batch --shard "$SLURM_ARRAY_TASK_ID/$shards" --resume \
    --jobs "${SLURM_CPUS_PER_TASK:-1}" -o "$results/shard-$SLURM_ARRAY_TASK_ID-of-$shards.jsonl" "$@"
