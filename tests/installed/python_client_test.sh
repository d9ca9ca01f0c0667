#!/usr/bin/env bash
# The Python client, by the commands of the API page.
# shellcheck source=tests/installed/common.sh
source "$(dirname "$0")/common.sh"

cp "$manual"/examples/python/* .
serve
join flowgrid
blocks api.md sh | bash -euo pipefail >printed.txt
expect served.db "SELECT count(*) FROM rpd WHERE experiment = 'from-python'" 28
grep -Eq '^ig d=2 +done +12 ' printed.txt
grep -Eq '^neh +done +4 ' printed.txt

if FLOWGRID_TOKEN=wrong /usr/bin/python3 client.py "$COORDINATOR" 2>refused.txt; then exit 1; fi
grep -q ^UNAUTHENTICATED refused.txt
