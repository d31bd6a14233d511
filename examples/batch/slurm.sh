#!/usr/bin/env bash
# Submits a study as a job array, and its merge as a job that waits for it. Prints both job ids.
# Usage: slurm.sh PROTOCOL DIR SHARDS [TASKS]
# TASKS, such as 2 or 2,7, submits only those shards again. SBATCH_PARTITION and its like apply.
set -euo pipefail
protocol=$1 output=$2 shards=$3 tasks=${4:-1-$3}

# The number of shards is passed on, since SLURM_ARRAY_TASK_COUNT counts only the tasks submitted.
array=$(sbatch --parsable --job-name=kardia --array="$tasks" /dev/stdin "$protocol" "$output" "$shards" <<'JOB'
#!/bin/sh
exec kardia-cli run "$1" -o "$2" --shard "$SLURM_ARRAY_TASK_ID/$3" --jobs "${SLURM_CPUS_PER_TASK:-1}"
JOB
)
array=${array%%;*} # a federation appends the cluster's name

# "afterany", since merge itself refuses missing shards, and a failed recording should not hold it up.
merge=$(sbatch --parsable --job-name=kardia-merge --dependency="afterany:$array" /dev/stdin "$output" <<'JOB'
#!/bin/sh
exec kardia-cli merge "$1" --jobs "${SLURM_CPUS_PER_TASK:-1}"
JOB
)
echo "$array ${merge%%;*}"
