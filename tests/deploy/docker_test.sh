#!/usr/bin/env bash
# Disturbs a grid under Compose in every way that a week could.
# shellcheck source=tests/deploy/common.sh
source tests/deploy/common.sh
docker info >/dev/null 2>&1 || skip "there is no Docker engine"
compose=(docker compose)
"${compose[@]}" version >/dev/null 2>&1 || compose=(docker-compose)
"${compose[@]}" version >/dev/null 2>&1 || skip "Compose is not installed"

address=127.0.0.1:$(free_port)
dashboard=127.0.0.1:$(free_port)
project=flowgrid-test-$$
export FLOWGRID_DASHBOARD_PUBLISH=$dashboard
export FLOWGRID_IMAGE=flowgrid-test FLOWGRID_PUBLISH=$address FLOWGRID_FILES=$scratch
compose+=(--project-name "$project")
clean_up() {
  docker rm --force "$project-squatter" &>/dev/null || true
  "${compose[@]}" down --volumes --timeout 1 2>/dev/null
  rm -rf "$scratch"
}
trap clean_up EXIT

make_base_image
docker build --network host --build-arg BASE=$base -f deploy/Dockerfile -t $FLOWGRID_IMAGE . \
  >"$scratch/build.log" 2>&1 || { tail -n 40 "$scratch/build.log" && exit 1; }
[[ $(docker run --rm --entrypoint id $FLOWGRID_IMAGE -u) != 0 ]]

scale() {
  "${compose[@]}" up --detach --no-build --no-recreate --scale "worker=$1" 2>/dev/null
  eventually has_workers "$address" "$1"
}
coordinator_ip() {
  docker inspect -f '{{range .NetworkSettings.Networks}}{{.IPAddress}}{{end}}' \
    "$("${compose[@]}" ps -q coordinator)"
}
worker() { "${compose[@]}" ps -q worker | sed -n "$1p"; }
is_healthy() {
  [[ $(docker inspect -f '{{.State.Health.Status}}' "$("${compose[@]}" ps -q coordinator)") == healthy ]]
}
# The argument is a line of the dashboard's metrics.
dashboard_shows() {
  python3 - "$dashboard" "$1" <<'END'
import os, sys, urllib.request
request = urllib.request.Request(f"http://{sys.argv[1]}/metrics")
request.add_header("Authorization", "Bearer " + os.environ["FLOWGRID_TOKEN"])
opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
sys.exit(sys.argv[2] not in opener.open(request).read().decode().splitlines())
END
}
# The grid grows whenever it runs short, so that on any machine each disturbance meets work.
is_busy() {
  if ! holds "$address" "total(status = 'pending') >= 300"; then
    write_grid $((seeds += 20))
    "$flowgrid" submit "$scratch/grid.yaml" --coordinator "$address"
  fi
  holds "$address" "total(status = 'running') >= $1"
}

scale 1
seeds=20
write_grid $seeds
"${compose[@]}" run --rm -T client submit grid.yaml --coordinator coordinator:7420
eventually is_busy 1
scale 4
eventually is_busy 4
eventually dashboard_shows 'flowgrid_workers 4'
docker kill "$(worker 1)" >/dev/null
cut_off=$(worker 2)
docker network disconnect "${project}_default" "$cut_off"
eventually is_busy 2
# While the coordinator is down, another container takes its address.
old_ip=$(coordinator_ip)
"${compose[@]}" stop coordinator 2>/dev/null
docker run --detach --name "$project-squatter" --network "${project}_default" \
  --entrypoint sleep $FLOWGRID_IMAGE 3600 >/dev/null
"${compose[@]}" start coordinator 2>/dev/null
[[ $(coordinator_ip) != "$old_ip" ]] || { echo "FAILED $0: the address is the same" && exit 1; }
eventually has_workers "$address" 2
eventually is_busy 2
docker network connect "${project}_default" "$cut_off"
eventually has_workers "$address" 3
eventually is_busy 3
scale 1
await_grid "$address"
eventually is_healthy
eventually dashboard_shows 'flowgrid_runs{experiment="e",status="pending"} 0'
holds "$address" 'count(DISTINCT worker) >= 4'
expect_undisturbed_results "$address"
