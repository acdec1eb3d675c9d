"""Infers the public web, load balancer, IIS, Kafka and CSV files, and checks the figures of their SOURCE.md."""
import collections
import csv
import functools
import pathlib
import sys
import tempfile
from collections.abc import Callable

from project import SHARED_DATA
from support import Inferred, Record, infer, run_checks


def tally(records: list[Record], name: str) -> dict[str, int]:
    return collections.Counter(record[name] for record in records)


def total(records: list[Record], name: str) -> int:
    return sum(int(record[name] or 0) for record in records)


def check_web(inferred: Inferred) -> None:
    good = inferred.clean
    assert [line for line, record in enumerate(inferred.records, 1) if "errors" in record] == [8899]
    assert tally(good, "status") == {"200": 9125, "206": 45, "301": 164, "304": 445, "403": 2, "404": 213, "416": 2, "500": 3}
    assert tally(good, "request.method") == {"GET": 9951, "HEAD": 42, "POST": 5, "OPTIONS": 1}
    assert tally(good, "size")[None] == 669 and total(good, "size") == 2_747_282_505
    assert len(tally(good, "address")) == 1753 and tally(good, "address")["66.249.73.135"] == 482
    assert tally(good, "request.path")["/favicon.ico"] == 807


def check_load_balancer(inferred: Inferred) -> None:
    good = inferred.clean
    assert inferred.reported_counts() == (len(good), 668) == (668, 668)
    assert tally(good, "status") == {"200": 538, "206": 6, "301": 38, "302": 59, "304": 26, "404": 1}
    assert total(good, "size2") == 45_404_561
    assert tally(good, "address2") == {"10.0.2.143": 415, "10.0.0.215": 253} and tally(good, "port2") == {"80": 668}
    assert sum(any(name.startswith("extra.") for name in record) for record in good) == 666


def check_iis(inferred: Inferred) -> None:
    good = inferred.clean
    assert len(good) == len(inferred.records) == 210 and all(len(record) == 17 for record in good)
    assert tally(good, "sc_status") == {"404": 202, "200": 8}
    assert (total(good, "sc_bytes"), total(good, "time_taken")) == (292_031, 76_795)
    assert tally(good, "c_ip")["183.60.244.30"] == 192


def check_kafka(inferred: Inferred) -> None:
    messages = [record["message"] for record in inferred.clean]
    assert len(inferred.records) == 803
    assert tally(inferred.clean, "level") == {"DEBUG": 428, "INFO": 189, "WARN": 137, "TRACE": 49}
    assert sum("\n" in message and "java.io.IOException" in message for message in messages) == 32
    assert sum(message.count("\n") for message in messages) == 229
    assert sum(message.count("\n\tat ") for message in messages) == 197


def check_table(path: pathlib.Path, inferred: Inferred) -> None:
    """Python's reading is the published one, except where that is known to be wrong."""
    with open(path, newline="", encoding="utf-8") as table:
        header, *rows = csv.reader(table)
    names = [name.replace(" ", "_") for name in header]
    assert [[record.get(name) or "" for name in names] for record in inferred.clean] == rows, inferred


def run(path: pathlib.Path, check: Callable[[Inferred], None]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        check(infer(path, pathlib.Path(folder)))


def main() -> int:
    checks = {SHARED_DATA / "web/apache_combined.log": check_web, SHARED_DATA / "elb/AWSLogs.log": check_load_balancer,
              SHARED_DATA / "w3c/iis85.log": check_iis, SHARED_DATA / "java/kafka_controller.log": check_kafka}
    checks |= {path: functools.partial(check_table, path) for path in sorted(SHARED_DATA.glob("csv/*.csv"))}
    missing = [path for path in checks if not path.exists()]
    for path in missing:
        print(f"no {path}")
    return run_checks({path.name: functools.partial(run, path, check) for path, check in checks.items() if path not in missing}, len(missing))


if __name__ == "__main__":
    sys.exit(main())
