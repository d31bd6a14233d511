#!/usr/bin/env bash
# Simulates twelve people who rest for five minutes and then view pictures. None of it is real.
# Unpleasant pictures slow the heart more, and one recording has a few missed beats.
set -euo pipefail
cd "$(dirname "$0")"
mkdir -p data/ibi data/events

for n in {1..12}; do
  id=$(printf 's%02d' "$n")
  responses=()
  echo "onset,code" >"data/events/$id.csv"
  echo "0,rest" >>"data/events/$id.csv"
  for trial in {0..23}; do
    onset=$((320 + 23 * trial))
    if (((trial + n) % 2)); then code=neutral slowing=15; else code=unpleasant slowing=55; fi
    echo "$onset,$code" >>"data/events/$id.csv"
    responses+=(--response "$onset:$slowing")
  done
  kardia-cli simulate heart --seed "$n" --beats 1250 --mean $((740 + 17 * n)) --sd $((28 + n * 7 % 18)) \
    --breathing "0.$((20 + n * 5 % 9))" "${responses[@]}" |
    awk -v n="$n" 'n == 7 && NR % 170 == 0 { held = $1; next } { printf "%.0f\n", $1 + held; held = 0 }' >"data/ibi/$id.txt"
done
