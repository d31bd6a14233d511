#!/usr/bin/env bash
# Simulates the design of Tan et al. (2009): ten people, two visits, with and without a drug, supine and
# tilted. None of it is real. Tilt raises the exponent by 0.3, the drug by 0.1, and the visit changes nothing.
set -euo pipefail
cd "$(dirname "$0")"
mkdir -p data

seed=0
for n in {1..10}; do
  for visit in 1 2; do
    for drug in saline:0 atropine:10; do
      for position in supine:0 tilt:30; do
        kardia-cli simulate power_law --seed $((++seed)) --beats 1200 --mean $((900 - 5 * ${position#*:})) --sd 35 \
          --alpha "$((65 + 4 * n + ${drug#*:} + ${position#*:}))e-2" >"data/p${n}_${visit}_${drug%:*}_${position%:*}.txt"
      done
    done
  done
done
