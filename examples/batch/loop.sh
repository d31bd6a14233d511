#!/usr/bin/env bash
# One line for each file, with no protocol. A file that fails is named, and the loop goes on.
set -uo pipefail
cd "$(dirname "$0")" || exit
status=0
for file in data/*.txt; do
  kardia-cli analyze "$file" | awk -F, '$3 == "rmssd" { print $1, $4 }' || status=1
done
exit $status
