#!/usr/bin/env bash
# Simulates two groups at two visits in data/clean, and spoils a copy in data/messy. None of it is real.
set -euo pipefail
cd "$(dirname "$0")"
rm -rf data
mkdir -p data/clean/{beats,events}

echo "subject,group" >data/clean/subjects.csv
for n in {1..8}; do
  group=$( ((n <= 4)) && echo control || echo training)
  echo "s$n,$group" >>data/clean/subjects.csv
  for visit in pre post; do
    seed=$n sd=$((26 + n * 5 % 7))
    if [[ $visit == post ]]; then seed=$((100 + n)) sd=$((sd + (n > 4 ? 12 : n % 3 - 1))); fi
    responses=()
    printf 'onset,code\n10,rest\n' >"data/clean/events/s${n}_$visit.csv"
    for trial in {0..9}; do
      echo "$((330 + 20 * trial)),tone" >>"data/clean/events/s${n}_$visit.csv"
      responses+=(--response "$((330 + 20 * trial)):40")
    done
    # Beat times, to the 4 ms of a recording at 250 Hz.
    kardia-cli simulate heart --seed "$seed" --beats $((540000 / (780 + 10 * n))) --mean $((780 + 10 * n)) --sd "$sd" "${responses[@]}" |
      awk 'BEGIN { print "0.000" } { ms += $1; printf "%.3f\n", int(ms / 4 + 0.5) * 0.004 }' >"data/clean/beats/s${n}_$visit.txt"
  done
done

cp -r data/clean data/messy
spoil() { awk -F, -v OFS=, "$2" "data/clean/$1" >"data/messy/$1"; }
# shellcheck disable=SC2016 # the fields are awk's
{
  spoil events/s2_pre.csv 'NR > 1 { $1 += 40 } 1'                                                    # a clock was off
  spoil beats/s3_post.txt '{ printf "%.0f\n", $1 * 250 }'                                            # a file in samples
  spoil beats/s5_pre.txt '{ printf "%.3f\n", $1 + ($1 > 101 && $1 < 114 && NR % 2 ? 0.06 : 0) }'     # a bad stretch
  spoil beats/s6_post.txt 'NR != 200'                                                                # a missed beat
}
rm data/messy/beats/s8_post.txt # a missing file
