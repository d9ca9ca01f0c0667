# shellcheck shell=bash
# Installs the build named by the first argument, and enters an empty folder with it on the PATH.
set -euo pipefail
scratch=$(mktemp -d)
started=()
trap 'kill "${started[@]}" 2>/dev/null || true; wait; rm -rf "$scratch"' EXIT
trap 'echo "FAILED at line $LINENO: $BASH_COMMAND"' ERR
# With a component, the list of files does not replace that of a real installation.
for component in program dev; do
  cmake --install "$1" --prefix "$scratch/prefix" --component $component >/dev/null
done
export PATH=$scratch/prefix/bin:$PATH
manual=$scratch/prefix/share/doc/flowgrid
mkdir "$scratch/work"
cd "$scratch/work"

# blocks PAGE LANGUAGE [N] prints the page's code blocks in that language, or the Nth of them.
blocks() {
  awk -v fence='```'"$2" -v only="${3:-0}" '
    $0 == "```" { inside = 0 }
    inside && (only == 0 || count == only)
    $0 == fence { inside = 1; count++ }' "$manual/docs/$1"
}

# Starts a coordinator with a token, and sets COORDINATOR.
serve() {
  export FLOWGRID_TOKEN=secret COORDINATOR=
  : >coordinator.log
  flowgrid coordinator --db served.db --listen 127.0.0.1:0 2>coordinator.log &
  started+=($!)
  await_log 'listening on'
  COORDINATOR=$(sed -n 's/.*listening on //p' coordinator.log)
}

# Starts the given program as a worker, and waits until it has joined.
join() {
  "$1" worker --coordinator "$COORDINATOR" --slots 1 2>/dev/null &
  started+=($!)
  await_log joined
}

await_log() {
  local deadline=$((SECONDS + 60))
  until grep -q "$1" coordinator.log; do
    ((SECONDS < deadline))
    sleep 0.05
  done
}

# expect DATABASE SQL VALUE
expect() {
  local found
  found=$(sqlite3 -readonly "$1" "$2")
  [[ $found == "$3" ]] || { echo "FAILED: $2 gives $found, not $3" && exit 1; }
}
