#!/usr/bin/env bash
# Simulates six resting recordings for the examples here. None of it is real.
set -euo pipefail
cd "$(dirname "$0")"
mkdir -p data
for n in {1..6}; do kardia-cli simulate heart --seed "$n" --beats 400 --sd 35 >"data/s$n.txt"; done
