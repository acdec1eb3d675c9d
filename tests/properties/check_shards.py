"""Shards partition the records: in order they give the bytes, the places and the damage of the whole.

Each seed takes a record discipline, makes some damaged files, and reads every shard under options of its own.
`check_shards.py FIRST_SEED COUNT` tries other seeds.
"""
import gzip
import pathlib
import random
import re
import subprocess
import sys
from collections.abc import Callable

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parent.parent))
from project import ENVIRONMENT, check_seeds

DESCRIPTION = """
Precord Pstruct title_t { '#'; Puint32 year; Prest rest; };
Precord Pstruct entry_t { Puint32 n; ','; Prest text; };
Parray entries_t { entry_t[]; };
Psource Pstruct file_t { title_t title; entries_t entries; };
"""

Framer = Callable[[list[bytes], random.Random], bytes]


def each(frame: Callable[[bytes, random.Random], bytes]) -> Framer:
    return lambda records, rng: b"".join(frame(record, rng) for record in records)


def described(data: bytes) -> bytes:
    return (len(data) + 4).to_bytes(2, "big") + b"\0\0" + data


def in_blocks(records: list[bytes], rng: random.Random) -> bytes:
    size = rng.randrange(1, 5)
    return b"".join(described(b"".join(map(described, records[at:at + size]))) for at in range(0, len(records), size))


DISCIPLINES: dict[str, Framer] = {
    "lines": each(lambda record, rng: record + rng.choice([b"\n", b"\n", b"\r\n", b"\n\n"])),
    "lf": each(lambda record, rng: record + b"\n"),
    "byte:0": each(lambda record, rng: record + b"\0"),
    "fixed:9": each(lambda record, rng: record[:9].ljust(9)),
    "fixed:2,9,1": each(lambda record, rng: b"<<" + record[:9].ljust(9) + b">"),
    "rdw": each(lambda record, rng: described(record)),
    "rdw-blocked": in_blocks,
    "prefix:2,little": each(lambda record, rng: len(record).to_bytes(2, "little") + record),
    "quoted": each(lambda record, rng: record + rng.choice([b"\n", b',"a\n7,b"\n'])),
    "start:/^[0-9#]/": each(lambda record, rng: record + b"\n" + b" more\n" * rng.randrange(3)),
    "headed:%F": each(lambda record, rng: rng.choice([b"", b"", b"%F a b\n", b"% note\n\n"]) + record + b"\n"),
    "paragraphs": each(lambda record, rng: record + b"\n8,more" * rng.randrange(2) + b"\n" * rng.randrange(2, 5)),
}

QUERIES = [
    ["$records ! padx:text(.)"],
    ["$records"],
    ["$records/n/data()"],
    ["$records ! string-join(padx:loc(.)/*, ' ')"],
    ["$records/pd/loc/record/data()"],
    ["for $r in $records return $r/../../title/year + $r/n"],
    ["$pads/Psource/entries/elt/text/data()"],
    ["$padx:damaged ! padx:errors(.)/loc"],
]


def write_file(path: pathlib.Path, discipline: str, rng: random.Random) -> str:
    records = [b"#%d" % rng.randrange(3000) if rng.random() < 0.7 else b"#?"]
    for number in range(rng.choice([0, 1, 3, 60])):
        records.append(b"%s%d,%s" % (rng.choice([b""] * 7 + [b"x"]), number, b"t" * rng.choice([0, 3, 3, 200])))
    data = DISCIPLINES[discipline](records, rng)
    data = rng.choice([data] * 6 + [data[:-1], data[:-3], b"", gzip.compress(data)])
    path.write_bytes(data)
    return str(path)


def run(arguments: list[str]) -> tuple[bytes, int]:
    """The output, and the count of damaged records."""
    done = subprocess.run(["padx", "query", "--strict", *arguments], capture_output=True, env=ENVIRONMENT, timeout=300)
    damage = re.search(rb"(\d+) damaged record", done.stderr)
    if done.returncode != bool(damage):
        sys.exit(f"padx query {arguments}: exit {done.returncode}: {done.stderr!r}")
    return done.stdout, int(damage[1]) if damage else 0


def make_options(rng: random.Random) -> list[str]:
    return rng.choice([["--no-optimize"], ["--strategy", rng.choice(["bulk", "random"])], [], []]) + [
        "-j", str(rng.choice([1, 3])), "--block-size", str(rng.choice([5, 64, 100000]))]


def check_seed(seed: int, folder: pathlib.Path) -> bool:
    rng = random.Random(seed)
    (folder / "entries.p").write_text(DESCRIPTION)
    discipline = list(DISCIPLINES)[seed % len(DISCIPLINES)]
    files = [write_file(folder / f"{seed}.{i}", discipline, rng) for i in range(rng.choice([1, 1, 2, 4]))]
    for count in (rng.choice([1, 2, 3]), rng.choice([5, 13])):
        arguments = ["-d", str(folder / "entries.p"), "--records", discipline, *rng.choice(QUERIES), *files]
        whole = run(["--no-optimize", *arguments])
        parts = [run(["--shard", f"{i}/{count}", *make_options(rng), *arguments]) for i in range(1, count + 1)]
        if (b"".join(output for output, _ in parts), sum(damage for _, damage in parts)) != whole:
            print(f"seed {seed}: {count} shards differ from the whole in padx query {arguments}")
            return False
    return True


if __name__ == "__main__":
    sys.exit(check_seeds(check_seed, 3 * len(DISCIPLINES)))
