#!/usr/bin/env bash
# The C++ example outside the tree, alone and as a worker of a stock coordinator.
# shellcheck source=tests/installed/common.sh
source "$(dirname "$0")/common.sh"

cp "$manual"/examples/cpp/* .
# The installed headers need no others, and the solvers link by themselves.
(cd "$scratch/prefix/include/flowgrid" && find . -name '*.h' -printf '#include "%P"\n') >headers.cc
echo 'int main() { return flowgrid::BuiltInCatalog().empty(); }' >>headers.cc
printf '%s\n' 'add_executable(headers headers.cc)' \
  'target_link_libraries(headers PRIVATE flowgrid::solvers)' >>CMakeLists.txt

blocks cpp.md sh | bash -euo pipefail
build/headers
expect results.db "SELECT count(*) FROM rpd WHERE algorithm = 'kick'" 20
run=$(sqlite3 -readonly results.db "SELECT max(run_id) FROM rpd WHERE algorithm = 'kick'")
build/my-flowgrid replay "$run" --db results.db

serve
join build/my-flowgrid
flowgrid submit grid.yaml --coordinator "$COORDINATOR" --wait
expect served.db "SELECT count(*) FROM rpd WHERE variant = 'kick swaps=3'" 10
