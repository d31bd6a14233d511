#!/usr/bin/env bash
# Leite, da Rocha and Carvalho: noises of known exponent as a check of DFA. α1 lies above the true
# value for white and pink noise, since boxes of a few beats are biased.
# shellcheck source=examples/papers/common.sh
source "$(dirname "$0")/common.sh"

for kind in white pink brown; do kardia-cli simulate $kind --beats 65536 >$kind.txt; done
kardia-cli analyze ./*.txt --set artifacts=false --set 'dfa.ranges.alpha2={"low":17,"high":1000,"per_decade":20}' |
  pick alpha1 alpha2
