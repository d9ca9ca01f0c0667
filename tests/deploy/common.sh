# shellcheck shell=bash
# What the deployment tests share. They run from the top of the checkout.
set -euo pipefail
flowgrid=$(realpath "${FLOWGRID_BUILD_DIR:-build}/flowgrid")
scratch=$(mktemp -d)
chmod 755 "$scratch"
FLOWGRID_TOKEN=$(od -An -N16 -tx1 /dev/urandom | tr -d ' ')
export FLOWGRID_TOKEN

skip() {
  echo "SKIPPED $0: $*"
  rm -rf "$scratch"
  exit 0
}

# Waits up to two minutes for a command to succeed.
eventually() {
  local deadline=$((SECONDS + 120))
  until "$@" >/dev/null 2>&1; do
    ((SECONDS < deadline)) || { echo "FAILED $0: waited in vain for: $*" && exit 1; }
    sleep 0.2
  done
}

free_port() { python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])'; }

# Iteration budgets, so that every run has exactly one right result.
write_grid() {
  printf 'name: e\ninstances: [{taillard: 31-40}]\nalgorithms: [ig, tabu]\nseeds: %d\n%s\n' "$1" \
    'budget: {iterations: 100}' >"$scratch/grid.yaml"
}

schedules() {
  "$flowgrid" query "$@" --format csv \
    'SELECT instance, variant, seed, status, value, sequence FROM results ORDER BY 1, 2, 3'
}

# The first argument is a coordinator.
await_grid() {
  timeout 900 "$flowgrid" status e --coordinator "$1" --watch >/dev/null 2>&1 ||
    { echo "FAILED $0: the grid did not end well" && exit 1; }
}

# The first argument is a coordinator that has finished the grid.
expect_undisturbed_results() {
  "$flowgrid" run "$scratch/grid.yaml" --db "$scratch/calm.db" >/dev/null 2>&1
  schedules --db "$scratch/calm.db" >"$scratch/calm.csv"
  schedules --coordinator "$1" | diff "$scratch/calm.csv" -
  echo "PASSED $0: $(grep -c ',done,' "$scratch/calm.csv") results equal those of an undisturbed run"
}

# The first argument is a coordinator, and the second an SQL condition on its results.
holds() {
  [[ $("$flowgrid" query --coordinator "$1" --format csv "SELECT $2 AS x FROM results") == $'x\n1' ]]
}

has_workers() { (($("$flowgrid" status --coordinator "$1" | sed '1,/^worker /d' | grep -c '^[^-]') == $2)); }

# A bare Debian 12.
base="flowgrid-test-base"
make_base_image() {
  if docker image inspect $base >/dev/null 2>&1; then return; fi
  if timeout 60 docker pull debian:12-slim >/dev/null 2>&1; then
    docker tag debian:12-slim $base
  else
    ((EUID == 0)) || skip "no image can be pulled, and debootstrap needs root"
    scripts/install-packages debootstrap
    # shellcheck disable=SC2016 # apt expands it.
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Release: bookworm' | sed -n 1p)
    debootstrap --variant=minbase bookworm "$scratch/root" "$mirror" >/dev/null
    rm -f "$scratch"/root/var/cache/apt/archives/*.deb
    tar -C "$scratch/root" -c . | docker import - $base >/dev/null
  fi
}
