# shellcheck shell=bash
# Sourced by the scripts here: works in a scratch folder, and offers `pick`.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
cd "$scratch" || exit

# Of a measures table on standard input, the subject, measure and value of the named measures.
pick() { awk -F, -v OFS=, -v names=" measure $* " 'index(names, " " $3 " ") { print $1, $3, $4 }'; }
