#!/usr/bin/env bash
# Plans a catalogue on several machines with GNU parallel, and writes the report:
#
#   gnu-parallel.sh ann,bob,: 12 RESULTS PATH... [FLAG]...
#
# The first word lists the machines as --sshlogin does, where ":" is this one. Each takes one of the
# 12 shards at a time, on all its processors. Run it again to finish an interrupted run. The working
# folder, the parts and RESULTS must be the same on every machine. $TERRACUT names the program if it
# is not on the path.
set -euo pipefail
if (($# < 4)) || [[ ! $2 =~ ^[1-9][0-9]*$ ]]; then
    echo "Usage: gnu-parallel.sh MACHINES SHARDS RESULTS PATH... [FLAG]..." >&2
    exit 2
fi
machines=$1 shards=$2 results=$3 program=${TERRACUT:-terracut}
shift 3
mkdir -p -- "$results"

# Whole commands go in as lines, so that parallel reads nothing in a file name as a placeholder.
files=() commands=()
for ((k = 1; k <= shards; k++)); do
    files+=("$results/shard-$k-of-$shards.jsonl")
    commands+=("$(printf '%q ' "$program" batch --shard "$k/$shards" --resume -o "${files[-1]}" "$@")")
done
status=0
printf '%s\n' "${commands[@]}" |
    PARALLEL_SHELL=bash parallel --sshlogin "$machines" --jobs 1 --workdir "$PWD" \
        --joblog "$results/jobs.tsv" || status=1

# A bad part fails its shard but leaves the shard's file. A shard that stopped leaves a journal.
for file in "${files[@]}"; do
    if [[ ! -e $file || -e $file.partial ]]; then
        echo "$file is unfinished: run this again" >&2
        exit 1
    fi
done
"$program" report --html "$results/report.html" --csv "$results/report.csv" -- "${files[@]}"
exit "$status"
