#!/usr/bin/env bash
# Tan et al. (2009): how uncertain one exponent is. Prints how often each method's 95% interval covers
# the mean α1 of the process, and how often the stationarity test rejects at 5%.
# Usage: tan-2009.sh [SERIES [REPLICATES [METHOD...]]]
series=${1:-500} replicates=${2:-500} methods=("${@:3}")
((${#methods[@]} > 0)) || methods=(sieve fgn residual_shuffle published)
# shellcheck source=examples/papers/common.sh
source "$(dirname "$0")/common.sh"
analyze() { kardia-cli analyze ./*.txt --set artifacts=false --set hrv=false --set 'dfa.ranges={"alpha1":[4,16]}' "$@"; }

echo "kind,beats,measure,percent"
for kind in white pink brown heart; do
  for beats in 300 1200; do
    for ((seed = 1; seed <= series; seed++)); do kardia-cli simulate $kind --beats $beats --seed $seed >$seed.txt; done
    truth=$(analyze | awk -F, '$3 == "alpha1" { sum += $4; n++ } END { print sum / n }')
    for method in "${methods[@]}"; do
      analyze --set dfa.confidence.method="$method" --set dfa.confidence.replicates="$replicates" |
        awk -F, -v truth="$truth" -v case="$kind,$beats,$method" '$3 == "alpha1_ci_low" { low = $4 }
          $3 == "alpha1_ci_high" { covered += low <= truth && truth <= $4; n++ } END { print case "," 100 * covered / n }'
    done
    analyze --set dfa.stationarity=true |
      awk -F, -v case="$kind,$beats,rejected" '$3 == "stationarity_p" { low += $4 < 0.05; n++ } END { print case "," 100 * low / n }'
  done
done
