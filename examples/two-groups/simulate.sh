#!/usr/bin/env bash
# Simulates five minutes of rest in twelve patients and twelve controls. None of it is real.
# The patients' intervals vary less, and so do those of older people.
set -euo pipefail
cd "$(dirname "$0")"
mkdir -p data/rest

echo "subject,group,age" >data/subjects.csv
for n in {1..24}; do
  age=$((25 + n * 17 % 37)) id=$(printf 's%02d' "$n") group=control sd=66
  if ((n > 12)); then group=patient sd=53; fi
  echo "$id,$group,$age" >>data/subjects.csv
  kardia-cli simulate heart --seed "$n" --beats 440 --mean $((790 + n * 29 % 130)) \
    --sd $((sd - age / 2 + n * 7 % 13)) >"data/rest/$id.txt"
done
