"""Adds to docs/records.csv what the grids in build/best have found below the best-known values."""

import csv
import sys
from pathlib import Path

from shops import call

RECORDS = Path(__file__).parents[3] / "docs/records.csv"
COLUMNS = ["instance", "best_known", "value", "sequence", "objective"]


def main(program: str, data: Path) -> None:
    with open(data / "reference/best-known.csv") as table:
        known = {
            (row["objective"], row["instance"]): int(row["value"])
            for row in csv.DictReader(table)
            if row["shop"] == "permutation"
        }
    with open(RECORDS) as table:
        found = list(csv.DictReader(table))
    sql = "SELECT instance, objective, value, sequence FROM rpd WHERE shop = 'permutation'"
    for database in sorted(Path(program).parent.glob("best/*.db")):
        found += call(program, "query", "--db", database, "--format", "json", sql)

    records: dict[tuple[str, str], tuple[int, str]] = {}
    for row in found:
        key = (row["objective"], row["instance"])
        if key in known and int(row["value"]) < records.get(key, (known[key], ""))[0]:
            records[key] = (int(row["value"]), row["sequence"])
    with open(RECORDS, "w") as table:
        writer = csv.writer(table, lineterminator="\n")
        writer.writerow(COLUMNS)
        for (objective, instance), (value, sequence) in sorted(records.items()):
            writer.writerow([instance, known[objective, instance], value, sequence, objective])
    print(len(records), "records")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
