#!/usr/bin/env bash
# Simulates a day of beats in four patients and four controls, each from 21:00. None of it is real.
# The heart is slowest at about 03:00, and the patients' hearts slow less.
set -euo pipefail
cd "$(dirname "$0")"
mkdir -p data/days

echo "subject,group" >data/subjects.csv
for n in {1..8}; do
  mean=$((800 + n * 37 % 70)) group=control swing=120 alpha=1.05
  if ((n > 4)); then group=patient swing=45 alpha=0.85; fi
  beats=$((86500000 / mean))
  echo "h$n,$group" >>data/subjects.csv
  kardia-cli simulate heart --seed "$n" --beats "$beats" --mean "$mean" --sd $((40 + n * 5 % 11)) --alpha "$alpha" \
    --sine "$beats:$((swing + n * 11 % 25))" >"data/days/h$n.txt"
done
