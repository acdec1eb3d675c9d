"""Infers each Loghub log, and compares the fields with the columns of its structured CSV."""
import csv
import functools
import pathlib
import re
import sys
import tempfile

from project import SHARED_DATA
from support import Record, infer, padx, run_checks

NOT_HEADER_COLUMNS = {"LineId", "Content", "EventId", "EventTemplate", "Date", "Day", "Month", "Time", "Timestamp"}


def is_a_field(values: list[str], records: list[Record]) -> bool:
    """One field has just that text on 99% of the lines. An empty cell is an absent field."""
    names = {name for record in records for name in record}
    return any(sum((record.get(name) or "") == value for record, value in zip(records, values)) >= 0.99 * len(values)
               for name in names)


def check_log(path: pathlib.Path) -> None:
    with open(f"{path}_structured.csv", newline="", encoding="utf-8") as table:
        rows = list(csv.DictReader(table))
    with tempfile.TemporaryDirectory() as folder:
        inferred = infer(path, pathlib.Path(folder))
        schema = padx("schema", "-d", f"{folder}/inferred.p").stdout
    columns = [name for name in rows[0] if name not in NOT_HEADER_COLUMNS]
    missed = [name for name in columns if not is_a_field([row[name] for row in rows], inferred.records)]
    print(f"{path.name}: {len(inferred.clean)} of {len(rows)} lines clean, {len(columns) - len(missed)} of {len(columns)} columns", *missed)
    assert len(inferred.records) == len(rows)
    assert len(inferred.clean) >= 0.98 * len(rows)
    assert inferred.reported_counts() == (len(inferred.clean), len(rows))
    assert re.search(r"^\$records/time +xs:dateTime ", schema, re.MULTILINE)
    assert len(missed) <= 0.2 * len(columns)


def main() -> int:
    logs = sorted((SHARED_DATA / "loghub").glob("*.log"))
    if not logs:
        print(f"no logs in {SHARED_DATA / 'loghub'}")
    return run_checks({path.name: functools.partial(check_log, path) for path in logs}, skipped=int(not logs))


if __name__ == "__main__":
    sys.exit(main())
