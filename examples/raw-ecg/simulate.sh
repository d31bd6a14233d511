#!/usr/bin/env bash
# Simulates the ECG, breathing and trigger channel of six people who view pictures. None of it is real.
# The trigger is 1 for a neutral picture, and 2 for an unpleasant one, which slows the heart more.
set -euo pipefail
cd "$(dirname "$0")"
mkdir -p data

for n in {1..6}; do
  responses=()
  for trial in {0..15}; do
    responses+=(--response "$((19 + 20 * trial)):$((trial % 2 ? 60 : 15))")
  done
  # Responses count from the first beat, which is at second 1.
  kardia-cli simulate ecg --seed "$n" --beats 460 --mean $((760 + 17 * n)) --sd 25 --noise 0.03 \
    --breathing "0.$((20 + n))" "${responses[@]}" |
    awk -F, 'NR == 1 { print $0 ",trigger"; next }
      { trial = int($1 / 20); print $0 "," (trial >= 1 && trial <= 16 && $1 - 20 * trial < 6 ? 2 - trial % 2 : 0) }' \
      >"data/s0$n.csv"
done
