#!/bin/sh
# SPDX-License-Identifier: GPL-3.0-or-later
# Revises in N parts with GNU parallel, and merges them.
#
#   revise-parallel.sh IMAGE MAP N PROJECT.gpkg [OPTION of revise…]
#
# A part that dies is tried twice more. Run the same command again to go on after a failure.
# For several machines that share these folders: PARALLEL="--sshlogin a,b --workdir ." …
set -eu
if [ $# -lt 4 ]; then
  sed -n '3,8s/^# \{0,1\}//p' "$0" >&2
  exit 2
fi
cli=${ROADWRIGHT_CLI:-roadwright-cli}
image=$1 map=$2 parts=$3 project=$4 work=$4.parts
run=$(printf '%s\n' "$@" | cksum)
shift 4

if [ -e "$project" ]; then
  echo "$project: it exists already" >&2
  exit 1
fi
mkdir -p "$work"
[ -f "$work/plan.gpkg" ] || echo "$run" >"$work/run"
if [ "$(cat "$work/run")" != "$run" ]; then
  echo "$work: this is left from another command; repeat that one, or delete the folder" >&2
  exit 1
fi
[ -f "$work/plan.gpkg" ] || "$cli" revise "$image" "$map" "$@" --prepare -o "$work/plan.gpkg"

# Each part uses all the cores of its machine. A part's file appears only when it is whole.
for part in $(seq "$parts"); do
  [ -f "$work/part-$part.gpkg" ] || echo "$part"
done | parallel --jobs 1 --retries 3 --quote -I @PART@ \
  "$cli" revise "$image" "$work/plan.gpkg" "$@" --part "@PART@/$parts" \
  --overwrite -o "$work/part-@PART@.gpkg"

"$cli" merge "$work"/part-*.gpkg -o "$project"
rm -r "$work"
