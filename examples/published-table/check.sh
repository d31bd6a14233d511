#!/usr/bin/env bash
# A CI job that fails if a published number no longer follows from its table.
# Usage: check.sh [JUNIT_FILE]
set -euo pipefail
here=$(dirname "$0")

# The table as it was printed has a column a measure. `stats` wants a row a value.
awk -F, -v OFS=, '/^#/ { next }
  !header { split($0, name); header = 1; print "subject,breathing_hz,measure,value"; next }
  { for (i = 3; i <= NF; i++) print $1, $2, name[i], $i }' "$here/table.csv" |
  kardia-cli stats - "$here/tests.json" |
  kardia-cli compare "$here/published.csv" - --printed ${1:+--junit "$1"}
