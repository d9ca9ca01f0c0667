#!/usr/bin/env bash
# usage: make.sh FLOWGRID FOLDER
# Lets a released flowgrid write the small database that tests/end_to_end/release_test.cc opens,
# and records what that release printed about it.
set -euo pipefail
flowgrid=$(realpath "$1")
target=$(realpath "$2")
solver=(--solver "$(dirname "$(realpath "$0")")/outside.yaml")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# grid NAME ALGORITHMS BUDGET
grid() {
  printf 'name: %s\ninstances: [{generate: {family: ruiz, jobs: 6, stages: 3, count: 2}}]\n' "$1"
  printf 'algorithms: %s\nseeds: 2\nbudget: {%s}\n' "$2" "$3"
}
grid over '[neh, ig, best, {name: outside, params: {mood: [ends, crashes, spins]}}]' 'cpu_ms: 50' >over.yaml
grid cancelled '[ig]' 'iterations: 20' >cancelled.yaml
grid open '[neh, sa, {name: outside, budget: {cpu_ms: 5000}}]' 'iterations: 20' >open.yaml
"$flowgrid" run over.yaml --db results.db "${solver[@]}" >/dev/null || true

"$flowgrid" coordinator --db results.db --listen 127.0.0.1:0 2>log &
until address=$(grep -o '127.0.0.1:[0-9]*' log); do sleep 0.1; done
for name in cancelled open; do "$flowgrid" submit $name.yaml --coordinator "$address"; done
"$flowgrid" cancel cancelled --coordinator "$address"
kill $!
wait

"$flowgrid" query --db results.db --format csv 'SELECT * FROM results ORDER BY run_id' >"$target/results.csv"
"$flowgrid" query --db results.db --format csv 'SELECT * FROM rpd ORDER BY run_id' >"$target/rpd.csv"
gzip --best --no-name <results.db >"$target/results.db.gz"
cp over.yaml open.yaml "$target"

# What the release itself makes of the runs that are left.
"$flowgrid" retry cancelled --db results.db
for name in cancelled open; do "$flowgrid" run $name.yaml --db results.db "${solver[@]}" >/dev/null; done
"$flowgrid" query --db results.db --format csv \
  'SELECT run_id, status, value, sequence FROM results ORDER BY run_id' >"$target/carried-on.csv"
cp cancelled.yaml "$target"
