#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# Submits a revision to Slurm: a plan, an array of N parts, and their merge. Prints the last job's id.
#
#   revise-slurm.sh IMAGE MAP N PROJECT.gpkg [OPTION of revise…]
#
# A part that dies is tried twice more. Run the same command again to go on after a failure.
# SBATCH_PARTITION, SBATCH_TIMELIMIT and the like apply; CPUS and MEMORY are for each job.
set -eu
step=submit
case ${1:-} in --plan | --part | --merge)
  step=${1#--}
  shift
  ;;
esac
if [ $# -lt 4 ]; then
  sed -n '3,8s/^# \{0,1\}//p' "$0" >&2
  exit 2
fi
cli=${ROADWRIGHT_CLI:-roadwright-cli}
image=$1 map=$2 parts=$3 project=$4 work=$4.parts
export ROADWRIGHT_THREADS="${SLURM_CPUS_PER_TASK:-1}"

submit() {
  sbatch --parsable --requeue --kill-on-invalid-dep=yes --job-name roadwright \
    --cpus-per-task "${CPUS:-2}" --mem "${MEMORY:-2G}" --output "$work/%j.log" "$@" | cut -d';' -f1 |
    grep .
}

case $step in
plan)
  shift 4
  [ -f "$work/plan.gpkg" ] || "$cli" revise "$image" "$map" "$@" --prepare -o "$work/plan.gpkg"
  ;;
part)
  # A part's file appears only when it is whole. Each try goes on from the last one's tiles.
  shift 4
  part=$work/part-$SLURM_ARRAY_TASK_ID.gpkg
  for try in 1 2 3; do
    [ -f "$part" ] ||
      "$cli" revise "$image" "$work/plan.gpkg" "$@" --part "$SLURM_ARRAY_TASK_ID/$parts" -o "$part" ||
      echo "Try $try has failed." >&2
  done
  [ -f "$part" ]
  ;;
merge)
  "$cli" merge "$work"/part-*.gpkg -o "$project"
  rm "$work"/*.gpkg "$work/run"
  ;;
submit)
  if [ -e "$project" ]; then
    echo "$project: it exists already" >&2
    exit 1
  fi
  run=$(printf '%s\n' "$@" | cksum)
  mkdir -p "$work"
  [ -f "$work/plan.gpkg" ] || echo "$run" >"$work/run"
  if [ "$(cat "$work/run")" != "$run" ]; then
    echo "$work: this is left from another command; repeat that one, or delete the folder" >&2
    exit 1
  fi
  plan=$(submit "$0" --plan "$@")
  array=$(submit --dependency "afterok:$plan" --array "1-$parts" "$0" --part "$@")
  submit --dependency "afterok:$array" "$0" --merge "$@"
  ;;
esac
