#!/usr/bin/env bash
# Validates the manifests against the schemas of Kubernetes.
set -euo pipefail
scripts/install-python-tools kubernetes kubernetes-validate==1.37.0
validate=("${FLOWGRID_BUILD_DIR:-build}/python/kubernetes/bin/kubernetes-validate" --strict)
"${validate[@]}" deploy/kubernetes/{coordinator,workers}.yaml

misspelt=$(mktemp --suffix .yaml)
trap 'rm "$misspelt"' EXIT
sed s/imagePullPolicy/pullPolicy/ deploy/kubernetes/workers.yaml >"$misspelt"
if "${validate[@]}" "$misspelt" >/dev/null; then
  echo "FAILED $0: the validator accepts an unknown field"
  exit 1
fi
echo "PASSED $0"
