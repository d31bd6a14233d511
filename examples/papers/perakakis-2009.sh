#!/usr/bin/env bash
# Perakakis et al. (2009): a rhythm adds its own F² to that of the noise and breaks the slope at its
# period, so slow breathing raises α1.
# shellcheck source=examples/papers/common.sh
source "$(dirname "$0")/common.sh"

kardia-cli simulate fgn --alpha 0.8 --beats 65536 --sd 20 >noise.txt
kardia-cli simulate fgn --alpha 0.8 --beats 65536 --sd 0 --sine 15:50 >sine.txt
kardia-cli simulate fgn --alpha 0.8 --beats 65536 --sd 20 --sine 15:50 >both.txt
echo "subject,measure,value"
kardia-cli analyze noise.txt sine.txt both.txt --table fluctuation --set artifacts=false --set beats.kind=intervals |
  awk -F, 'NR > 1 { print $1 ",F(" $3 ")," $4 }'
for hz in 0.1 0.2; do
  kardia-cli simulate heart --breathing $hz >"$hz Hz.txt"
  kardia-cli analyze "$hz Hz.txt" --set artifacts=false --set dfa.crossover.breathing_hz=$hz |
    pick alpha1 crossover_beats alpha_below alpha_above | sed 1d
done
