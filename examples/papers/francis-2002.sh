#!/usr/bin/env bash
# Francis et al. (2002): across hearts of many kinds, DFA's exponents follow from the power spectrum.
# shellcheck source=examples/papers/common.sh
source "$(dirname "$0")/common.sh"

for n in {1..60}; do
  kardia-cli simulate heart --seed "$n" --beats 700 --alpha "$((50 + n * 37 % 100))e-2" --breathing "$((8 + n % 25))e-2" >"$n.txt"
done
kardia-cli analyze ./*.txt --set artifacts=false --set dfa.from_spectrum=true >measures.csv
kardia-cli stats measures.csv - <<JSON
{"statistics": [
  {"name": "alpha1", "test": "agreement", "by": "measure", "levels": ["alpha1", "alpha1_spectral"]},
  {"name": "alpha2", "test": "agreement", "by": "measure", "levels": ["alpha2", "alpha2_spectral"]}]}
JSON
