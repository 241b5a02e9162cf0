#!/bin/sh
# Rewrites the table in threshold.md: threshold-table.sh BINARY LETTERS...
# If a value is not proved, it fails and leaves the page as it was.
set -eu
page=$(dirname "$0")/threshold.md
binary=$1
shift
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

{
    sed '/^<!-- table -->$/q' "$page"
    echo '| d | Value | Longest | Tree | Slope | y | y′ |'
    echo '|--:|---|--:|--:|---|---|---|'
    for letters in "$@"; do
        echo "$letters letters" >&2
        "$binary" threshold --letters "$letters" --json >"$work/result"
        jq -r '"| \(.letters) | \(.exact) | \(.longest) | \(.visited) | `\(.slope)` | `\(.zeros)` | `\(.ones)` |"' "$work/result"
    done
    sed -n '/^<!-- end of table -->$/,$p' "$page"
} >"$work/page"
mv "$work/page" "$page"
