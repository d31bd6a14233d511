#!/usr/bin/env bash
# Echeverría et al. (2003): the scaling patterns of three noises, and of pink noise with added sines.
# shellcheck source=examples/papers/common.sh
source "$(dirname "$0")/common.sh"

for kind in white pink brown; do kardia-cli simulate $kind --beats 100800 >$kind.txt; done
kardia-cli simulate pink --beats 100800 --sine 100:50 >one-sine.txt
kardia-cli simulate pink --beats 100800 --sine 100:50 --sine 1000:50 >two-sines.txt
kardia-cli analyze ./*.txt --table scaling_pattern --set artifacts=false --set hrv=false --set dfa.pattern=true
