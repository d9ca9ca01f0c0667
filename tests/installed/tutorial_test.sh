#!/usr/bin/env bash
# The tutorial as printed, and then the queries of the database page on its results.
# shellcheck source=tests/installed/common.sh
source "$(dirname "$0")/common.sh"

blocks tutorial.md python >solver.py
blocks tutorial.md yaml 1 >swap.yaml
blocks tutorial.md yaml 2 >grid.yaml
diff -r . "$manual/examples/solver"

blocks tutorial.md sh | bash -euo pipefail >printed.txt
expect results.db "SELECT count(*), sum(status = 'done') FROM results WHERE algorithm = 'swap'" '40|40'
expect results.db "SELECT min(json_array_length(trace)) > 2 FROM rpd WHERE algorithm = 'swap'" 1
grep -q p_holm printed.txt
grep -q 'swap reach=2' mine.html

# Each query gives rows, and the same number of them through both programs.
blocks database.md sql | awk -v RS= '{ print > "query-" NR ".sql" }'
for file in query-*.sql; do
  rows=$(sqlite3 -readonly results.db <"$file" | wc -l)
  ((rows > 0))
  (($(flowgrid query --db results.db --format csv -- "$(cat "$file")" | wc -l) == rows + 1))
done
blocks database.md python | /usr/bin/python3 - >pandas.txt
arpd=$(sqlite3 -readonly results.db "SELECT printf('%.6f', avg(rpd)) FROM rpd WHERE variant = 'neh'")
grep -q "^neh  *$arpd" pandas.txt
if Rscript -e 'library(RSQLite)' >/dev/null 2>&1; then
  blocks database.md r >query.R
  Rscript query.R >r.txt
  grep -q '^variant  *4 ' r.txt
else
  echo "SKIPPED the query from R: it needs r-cran-rsqlite"
fi
