#!/usr/bin/env bash
# Times the whole command beside its peers, then at ten times the size.
# Needs hyperfine, GNU time, GNU spline (plotutils) and svg2gcode 0.0.18.
set -euo pipefail
cd "$(dirname "$0")/.."
cargo build --release --quiet
fairline=$(realpath "${CARGO_TARGET_DIR:-target}/release/fairline")
samples=$PWD/samples
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# Writes N.txt, a harmonograph's trace, and N.svg, the same points as shuffled polylines of 100.
make_inputs() {
  awk -v n="$1" 'BEGIN { for (k = 0; k < n; k++) { t = k / 20
    printf "%.3f %.3f\n", 150 + 95 * sin(0.29 * t) + 45 * cos(1.61 * t), 150 + 95 * sin(0.21 * t) + 45 * cos(1.27 * t) } }' >"$1.txt"
  {
    echo '<svg xmlns="http://www.w3.org/2000/svg" width="300mm" height="300mm" viewBox="0 0 300 300">'
    awk '{ line = line $1 "," $2 " " } NR % 100 == 0 { print "<polyline fill=\"none\" stroke=\"black\" points=\"" line "\"/>"; line = "" }' "$1.txt" |
      shuf --random-source="$1.txt"
    echo '</svg>'
  } >"$1.svg"
}

race() { hyperfine --shell=none --style=basic --warmup 1 --min-runs 5 --output=./out "$@"; }

for size in 1000000 10000000; do make_inputs $size; done
race "$fairline 1000000.txt" "spline -d 2 -A -s -n 3000000 1000000.txt"
race "$fairline 1000000.svg --to gcode --curve linear --segments lines" "$fairline 1000000.svg --to gcode" "svg2gcode 1000000.svg"
race "$fairline $samples/leaf.csv --to gcode" "$fairline $samples/coaster.svg"
for job in ".txt" ".svg" ".svg --to gcode"; do
  for size in 1000000 10000000; do
    # The output is discarded, so that the disk is not what is measured. This prints the median.
    # shellcheck disable=SC2086
    for _ in 1 2 3; do env time -f "%e s, %M kB: $size$job" "$fairline" $size$job 2>&1 >/dev/null; done | sort -n | sed -n 2p
  done
done
