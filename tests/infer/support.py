"""Infers a description for a file, and reads the file with it."""
import json
import pathlib
import re
import subprocess
import traceback
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

Record = dict[str, Any]


class Inferred(NamedTuple):
    description: str
    report: str
    records: list[Record]

    @property
    def clean(self) -> list[Record]:
        return [record for record in self.records if "errors" not in record]

    def reported_counts(self) -> tuple[int, int]:
        counts = re.search(r"(\d+) of (\d+) sampled records parse", self.report)
        assert counts, self.report
        return int(counts[1]), int(counts[2])


def padx(*arguments: str | pathlib.Path) -> subprocess.CompletedProcess[str]:
    done = subprocess.run(["padx", *arguments], capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stderr
    return done


def flattened(value: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict):
        for name, member in value.items():
            yield from flattened(member, f"{path}.{name}" if path else name)
    else:
        yield path, value


def infer(path: pathlib.Path, folder: pathlib.Path) -> Inferred:
    """The description is left in the folder as inferred.p. Nested names are joined with dots, and numbers are text."""
    learned = padx("infer", path)
    (folder / "inferred.p").write_text(learned.stdout)
    lines = padx("query", "-d", folder / "inferred.p", "-o", "json", "$records", path).stdout.splitlines()
    return Inferred(learned.stdout, learned.stderr, [dict(flattened(json.loads(line, parse_int=str, parse_float=str))) for line in lines])


def run_checks(checks: dict[str, Callable[[], None]], skipped: int = 0) -> int:
    failed = 0
    for name, check in checks.items():
        try:
            check()
        except AssertionError:
            failed += 1
            print(f"{name}: {traceback.format_exc(limit=-1)}")
    print(f"{len(checks) - failed} passed, {failed} failed, {skipped} skipped")
    return int(failed > 0)
