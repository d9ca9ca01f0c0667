#!/usr/bin/env bash
# Builds the wheel and the tarball, and uses them where none of the libraries is, without root.
# With FLOWGRID_TEST_PIP_GIT set, it also lets pip build the last commit, which takes minutes.
# shellcheck source=tests/deploy/common.sh
source tests/deploy/common.sh
docker info >/dev/null 2>&1 || skip "there is no Docker engine"

name=flowgrid-test-$$
clean_up() {
  docker rm --force "$name-coordinator" &>/dev/null || true
  docker network rm "$name" &>/dev/null || true
  rm -rf "$scratch"
}
trap clean_up EXIT
trap 'echo "FAILED $0 at line $LINENO: $BASH_COMMAND"' ERR

make_base_image
FLOWGRID_DIST_DIR=$scratch scripts/build-wheel >"$scratch/build.log" 2>&1 ||
  { tail -n 40 "$scratch/build.log" && exit 1; }
write_grid 2
cat >"$scratch/use.py" <<'END'
import flowgrid

def backwards(instance):
    return range(len(instance["stages"][0]["processing"]), 0, -1)

grid = {"name": "py", "instances": [{"taillard": "1-3"}], "algorithms": ["neh", backwards]}
assert flowgrid.run(grid, db="py.db").status()["done"] == 6
assert flowgrid.solve("taillard:1", algorithm="neh").value == 1286
END

# The wheel, with nothing but Python, and no network.
docker build --network host -t flowgrid-test-python - >/dev/null 2>&1 <<END
FROM ${FLOWGRID_TEST_BASE:-$base}
RUN apt-get update -qq && apt-get install -qq --yes --no-install-recommends python3-venv
END
SECONDS=0
docker run --rm --network none --user 12345:12345 --volume "$scratch:/in:ro" --workdir /tmp \
  flowgrid-test-python sh -ec '
    if ls /usr/lib/*/ | grep -E "grpc|protobuf|absl|Cbc|yaml-cpp"; then exit 1; fi
    python3 -m venv env
    env/bin/pip install --quiet --no-cache-dir --no-index /in/*.whl
    env/bin/flowgrid run /in/grid.yaml --db r.db | grep -q "ARPD"
    env/bin/python /in/use.py
    test -s env/share/doc/flowgrid/licences/libgrpc-dev.txt' 2>"$scratch/log" ||
  { cat "$scratch/log" && exit 1; }
echo "PASSED $0: the wheel was installed and used in $SECONDS s"

# The tarball's program, alone in an image, as coordinator and as worker.
mkdir "$scratch/image"
tar -xzf "$scratch"/*.tar.gz -C "$scratch/image" --strip-components 2 --wildcards '*/bin/flowgrid'
tar -C "$scratch/image" -c flowgrid | docker import - flowgrid-test-empty >/dev/null
openssl req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=boss -keyout "$scratch/key.pem" \
  -addext subjectAltName=DNS:boss,DNS:localhost -out "$scratch/cert.pem" 2>/dev/null
chmod a+r "$scratch"/*.pem
docker network create "$name" >/dev/null
alone=(--network "$name" --user 12345:12345 --env FLOWGRID_TOKEN --volume "$scratch:/in:ro")
address=localhost:$(free_port)
docker run --detach --name "$name-coordinator" --network-alias boss "${alone[@]}" --tmpfs /data:mode=777 \
  --publish "127.0.0.1:${address#*:}:7420" flowgrid-test-empty /flowgrid coordinator --db /data/r.db \
  --listen 0.0.0.0:7420 --tls-cert /in/cert.pem --tls-key /in/key.pem >/dev/null
export FLOWGRID_TLS_CA=$scratch/cert.pem
eventually "$flowgrid" submit "$scratch/grid.yaml" --coordinator "$address"
timeout 300 docker run --rm "${alone[@]}" flowgrid-test-empty /flowgrid worker \
  --coordinator boss:7420 --tls-ca /in/cert.pem --idle-exit 2 --outage-exit 60 2>/dev/null
expect_undisturbed_results "$address"
unset FLOWGRID_TLS_CA

if [[ -z ${FLOWGRID_TEST_PIP_GIT:-} ]]; then
  echo "SKIPPED $0: pip install from git, since FLOWGRID_TEST_PIP_GIT is not set"
  exit 0
fi
python3 -m venv "$scratch/env"
"$scratch/env/bin/pip" install --quiet --disable-pip-version-check "git+file://$PWD"
(cd "$scratch" && env/bin/flowgrid run grid.yaml --db git.db &>/dev/null && env/bin/python use.py)
echo "PASSED $0: pip built and installed the last commit"
