"""`padx errors` and `padx profile` agree with the reference reading, and with figures worked out here.

Damaged copies of the samples must give the same reports as --no-optimize on any threads and blocks, and their
good and bad parts must add up to them. `check_reports.py FIRST_SEED COUNT` tries other seeds.
"""
import collections
import json
import pathlib
import random
import subprocess
import sys
import tempfile
from fractions import Fraction

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parent.parent))
from project import ENVIRONMENT, ROOT

SAMPLES = {"weblog": "access.log", "sirius": "sirius.txt", "syslog": "syslog.log", "csv": "sales.csv",
           "jsonl": "events.jsonl", "logfmt": "service.logfmt", "log4j": "log4j.log", "w3c": "w3c.log",
           "newick": "trees.nwk", "sexp": "forms.sexp", "obo": "terms.obo", "netflow5": "flows.nf5",
           "pcap": "capture.pcap", "billing": "billing.dat", "calls": "calls.bin"}
MOST_EXACT = 10000


def padx(folder, *arguments):
    result = subprocess.run(["padx", *arguments], cwd=folder, env=ENVIRONMENT, capture_output=True, timeout=120)
    assert result.returncode in (0, 1), f"{arguments}: exit {result.returncode}: {result.stderr!r}"
    return result.stdout


def damaged(data, rng):
    for _ in range(rng.randint(1, 6)):
        at = rng.randrange(len(data) + 1)
        noise = rng.choice([b"", b"x", b'"', b"\n", b"\0", b"\xe9", b",", b"(", b"]", b"\t", b"9" * 12, b"\x1b"])
        data = data[:at] + noise + data[at + rng.choice([0, 1, 1, 7]):]
    return data[:rng.randrange(len(data))] if rng.random() < 0.3 else data


def check_sample(folder, name, seed):
    rng = random.Random(f"{name} {seed}")
    data = damaged((ROOT / "samples" / SAMPLES[name]).read_bytes(), rng)
    (folder / "in").write_bytes(data)
    tuned = ["-j3", "--block-size", str(rng.choice([1, 60, 300]))]
    reports = [padx(folder, "errors", "-d", name, "in", "--good", "good", "--bad", "bad", *how)
               + b"|".join((folder / part).read_bytes() for part in ("good", "bad"))
               for how in (["--no-optimize"], tuned)]
    assert reports[0] == reports[1], f"errors differs with {tuned}"
    parts = (folder / "good").read_bytes() + (folder / "bad").read_bytes()
    assert sorted(parts) == sorted(data), "the parts do not add up"
    profiles = [padx(folder, "profile", "-d", name, "-o", "json", "in", *how) for how in (["--no-optimize"], tuned)]
    assert profiles[0] == profiles[1], f"profile differs with {tuned}"


def check_column(row, values):
    counts = collections.Counter(values)
    assert row["good"] == len(values) and row["exact"] == (len(counts) <= MOST_EXACT), row
    assert abs(row["distinct"] - len(counts)) <= (0 if row["exact"] else 0.03 * len(counts)), row
    if isinstance(values[0], str):
        measures, listed = [len(value) for value in values], str
        assert (row["min"], row["max"]) == (min(values), max(values)), row
    else:
        measures, listed = values, lambda text: Fraction(str(text))
        assert (listed(row["min"]), listed(row["max"])) == (min(values), max(values)), row
    mean = float(Fraction(sum(measures), len(values)))
    assert abs(row["mean_length" if isinstance(values[0], str) else "mean"] - mean) <= 1e-12 * abs(mean), row
    tallies = collections.Counter(measures)
    assert sum(bar["count"] for bar in row["histogram"]) == len(values), row
    for bar in row["histogram"][:3]:
        low, high = Fraction(str(bar["from"])), Fraction(str(bar["below"]))
        assert bar["count"] == sum(count for value, count in tallies.items() if low <= value < high), bar
    slack = 0 if row["exact"] else len(values) // 200
    found = {listed(entry["value"]): entry["count"] for entry in row["commonest"]}
    assert all(abs(count - counts[value]) <= slack for value, count in found.items()), row
    assert all(value in found for value, count in counts.most_common(3) if count > len(values) // 50), row


def check_figures(folder, seed):
    rng = random.Random(seed)
    makers = {"few": lambda: rng.randint(-3, 40), "skewed": lambda: int(10 ** rng.uniform(0, 9)),
              "cents": lambda: Fraction(rng.randint(-10 ** 6, 10 ** 5), 4),
              "word": lambda: rng.choice(["hot", "hot", "warm"]) if rng.random() < 0.2 else f"w{rng.randrange(50000)}"}
    columns = {name: [make() for _ in range(25000)] for name, make in makers.items()}
    rows = (",".join(str(float(cell) if isinstance(cell, Fraction) else cell) for cell in row)
            for row in zip(*columns.values()))
    (folder / "in").write_text("\n".join([",".join(columns), *rows]))
    outputs = {padx(folder, "profile", "-d", "csv", "-o", "json", "in", *how)
               for how in (["-j1"], ["-j3", "--block-size", "5000"], ["-j2", "--block-size", "150000"])}
    assert len(outputs) == 1, "threads change the figures"
    profile = [json.loads(line) for line in outputs.pop().splitlines()]
    assert [row["field"] for row in profile] == list(columns)
    for row in profile:
        check_column(row, columns[row["field"]])


def main():
    first, count = map(int, sys.argv[1:3]) if len(sys.argv) > 1 else (1, 3)
    checks = [(check_sample, name, seed) for name in SAMPLES for seed in range(first, first + count)]
    checks.append((check_figures, first))
    failed = 0
    with tempfile.TemporaryDirectory() as folder:
        for check, *arguments in checks:
            try:
                check(pathlib.Path(folder), *arguments)
            except AssertionError as failure:
                failed += 1
                print(f"FAIL {check.__name__} {arguments}: {failure}")
    print(f"{len(checks) - failed} passed, {failed} failed")
    return failed != 0


if __name__ == "__main__":
    sys.exit(main())
