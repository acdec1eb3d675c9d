"""Fails the allocations, reads, writes and thread starts of some runs, one at a time: check_faults.py [N].

A run must give its usual answer, or else a message that names the cause and status 3. Either way it leaves no
temporary file, and no half-written output. After the first N calls of a kind, they are sampled ever more thinly.
"""
import bz2
import collections
import gzip
import itertools
import lzma
import pathlib
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from typing import NamedTuple

from project import BUILD, ENVIRONMENT, ROOT, SANITIZED

CAUSES = {"memory": "memory", "read": "Input/output error", "write": "No space left|disk is full", "thread": "memory"}
SIGNALS = {"interrupt": signal.SIGINT, "kill": signal.SIGKILL}
EVERY_KIND = "memory read write thread interrupt"

RUNS = [
    ("padx query -d sirius -j 2 --block-size 4096 '$records[order_header/order_num > 5]' -o json -O out/a orders", EVERY_KIND),
    ("padx query -d sirius --timezone Europe/Paris 'max($records//tstamp), count($records//state[matches(., \"^L.+E\")])' orders", EVERY_KIND),
    ("padx query -d sirius 'count($records)' orders.gz orders.xz orders.bz2 orders.zst orders.utf16", EVERY_KIND),
    ("padx query -d sirius --memory 64K -j 2 'for $r in $records order by $r/events/elt[1]/state return string($r)' many", EVERY_KIND + " kill"),
    ("padx query -d sirius --strategy random 'count($records[following-sibling::elt[1]//state = \"x\"])' many", "read write kill"),
    ("padx query -d pair.p '$records/value' pairs", "write interrupt"),
    ("padx query -d pair.p 'count($records[value = \"aa\"])' pairs", "memory"),
    ("padsc pair.p -o made", "memory read write"),
    ("galaxlite -f query.xq tree.xml", EVERY_KIND),
]


class Result(NamedTuple):
    status: int
    output: tuple[bytes, ...]
    message: str
    leftovers: list[str]


def make_inputs(folder: pathlib.Path) -> None:
    header, *lines = (ROOT / "samples/sirius.txt").read_bytes().splitlines(keepends=True)
    orders = header + b"".join(lines[:2]) * 100
    zstd_block = (len(orders) << 3 | 1).to_bytes(3, "little") + orders
    files = {
        "orders": orders,
        "many": header + lines[0] * 10000,
        "orders.gz": gzip.compress(orders),
        "orders.xz": lzma.compress(orders, preset=0),
        "orders.bz2": bz2.compress(orders, 1),
        "orders.zst": b"\x28\xb5\x2f\xfd\x00\x48" + zstd_block,
        "orders.utf16": orders.decode().encode("utf-16"),
        "pair.p": b'Precord Pstruct pair_t { Pstring(:\'=\':) key; \'=\'; Pcompute Pchar mark = \'/\'; Pstring_ME(:key.len ? "/(a|b)+/" : "/c/":) value; };',
        "pairs": b"x=aa\ny=ab\n",
        "tree.xml": b'<?xml version="1.0" encoding="koi8-r"?><a xmlns:p="urn:p"><p:b c="1">text</p:b></a>',
        "query.xq": b'., doc-available("tree.xml"), unparsed-text-available("pairs", "koi8-r"), upper-case(normalize-unicode("\xc3\xa9", "NFD")),'
                    b'try { parse-xml("<a/>"), replace("abc", "(b)+", "$1$1") } catch * { "caught" }',
    }
    for name, content in files.items():
        (folder / name).write_bytes(content)


def run(folder: pathlib.Path, command: str, fault: str | None, keeps_cache: bool) -> Result:
    for name in ["tmp", "out", "made"] + ["cache"] * (not keeps_cache):
        shutil.rmtree(folder / name, ignore_errors=True)
        (folder / name).mkdir()
    environment = ENVIRONMENT | {"TMPDIR": str(folder / "tmp"), "XDG_CACHE_HOME": str(folder / "cache")}
    if fault:
        environment |= {"LD_PRELOAD": str(BUILD / "tests/inject.so"), "FAULT": f"{fault} struck"}
    done = subprocess.run(shlex.split(command), cwd=folder, env=environment, capture_output=True, timeout=300)
    written = [path.read_bytes() for path in sorted([*folder.glob("out/*"), *folder.glob("made/*")])]
    leftovers = [*folder.glob("tmp/*"), *folder.glob("cache/padx/padsc-*"), *folder.glob("out/*" if done.returncode else "out/.*")]
    return Result(done.returncode, (done.stdout, *written), done.stderr.decode(errors="replace"), [path.name for path in leftovers])


def verdict(kind: str, result: Result, usual: Result) -> str:
    if result.leftovers:
        return f"wrong: it left {result.leftovers}"
    if kind in SIGNALS:
        return "stopped" if result.status == -SIGNALS[kind] else f"wrong: status {result.status}"
    if result.status == 0 and result.output == usual.output:
        return "overcome"
    if result.status == 3 and re.search(CAUSES[kind], result.message):
        return "reported"
    return f"wrong: status {result.status}, {result.message!r}, {result.output[0][:200]!r}"


def call_numbers() -> Iterator[int]:
    all_up_to = int(sys.argv[1]) if len(sys.argv) > 1 else 3
    return itertools.accumulate(itertools.repeat(1), lambda number, _: number + 1 + number // all_up_to)


def verdicts(folder: pathlib.Path, command: str, kind: str, usual: Result) -> Iterator[tuple[int, str]]:
    for number in call_numbers():
        (folder / "struck").unlink(missing_ok=True)
        result = run(folder, command, f"{kind} {number}", keeps_cache=kind == "memory")
        if not (folder / "struck").exists():
            return
        yield number, verdict(kind, result, usual)


def main() -> int:
    if SANITIZED:
        print("a sanitizer replaces the same functions\n0 passed, 0 failed, 1 skipped")
        return 0
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job would pass on that it ignores it.
    tally: collections.Counter[tuple[str, str]] = collections.Counter()
    passed = failed = 0
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        make_inputs(folder)
        for command, kinds in RUNS:
            usual = run(folder, command, None, keeps_cache=False)
            faults = [] if usual.status == 0 else [f"with no fault: {usual.message}"]
            for kind in kinds.split():
                found = list(verdicts(folder, command, kind, usual))
                tally.update((kind, text.partition(":")[0]) for _, text in found)
                faults += [f"{kind} {number}: {text}" for number, text in found if text.startswith("wrong")]
                faults += [] if found else [f"{kind}: no call to fail"]
            if faults:
                print(command, *faults, sep="\n  ", flush=True)
            passed, failed = passed + (not faults), failed + bool(faults)
    print(*(f"{kind}: {count} {outcome}" for (kind, outcome), count in sorted(tally.items())), sep="\n")
    print(f"{passed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
