"""Seeds and runs libFuzzer targets, one after another: campaign.py SECONDS TARGET...

A target's corpus, log and findings stay in $BUILD/campaigns/TARGET, and the next run goes on from that corpus.
"""
import hashlib
import os
import random
import re
import shlex
import subprocess
import sys
from collections.abc import Callable, Iterator

import cases
from project import BUILD, ROOT, SHARED_DATA
from properties.random_layouts import WildMaker

LONGEST_INPUT = 4096
# Short traces of allocations and a small quarantine, for speed.
SANITIZER_OPTIONS = {"ASAN_OPTIONS": "malloc_context_size=2:quarantine_size_mb=16"}


def all_cases() -> Iterator[cases.Case]:
    for path in ROOT.glob("tests/cases/**/*.cases"):
        yield from cases.read_cases(path)
    for path in ROOT.glob("docs/*.md"):
        yield from cases.read_manual_page(path)


def files_named(*endings: str) -> Iterator[bytes]:
    for folder in "descriptions", "samples":
        yield from (path.read_bytes() for path in (ROOT / folder).rglob("*") if path.name.endswith(endings))
    for case in all_cases():
        yield from (content for name, content in case.files.items() if name.endswith(endings))


def long_arguments(mark: str) -> Iterator[bytes]:
    """The phrases in those commands that hold the mark."""
    for command in (command.text for case in all_cases() for command in case.commands if re.search(mark, command.text)):
        try:
            yield from (word.encode() for word in shlex.split(command) if re.search(r"[ (]", word))
        except ValueError:
            continue


def description_seeds() -> Iterator[bytes]:
    yield from files_named(".p")
    yield from long_arguments("Pstruct|Parray|Punion|Ptypedef")
    for seed in range(100):
        maker = WildMaker(random.Random(seed), seed % 2 == 0)
        maker.struct(1, ",", "Precord ")
        yield "\n".join(maker.declarations).encode()


def query_seeds() -> Iterator[bytes]:
    yield from files_named(".xq", ".xqm")
    yield from long_arguments("galaxlite")
    for path in SHARED_DATA.glob("qt3/*/*.xml"):
        queries = re.findall(rb"<test>(?:<!\[CDATA\[)?(.*?)(?:\]\]>)?</test>", path.read_bytes(), re.S)
        yield from queries[::len(queries) // 10 + 1]


def data_seeds() -> Iterator[bytes]:
    for path in (ROOT / "samples").rglob("*"):
        if path.is_file() and path.suffix not in (".c", ".p", ".sh", ".xq", ".xqm", ".xml", ".md"):
            yield path.read_bytes()[:LONGEST_INPUT // 4]


def format_seeds() -> Iterator[bytes]:
    """Each format with the samples that are named after it, or share a line of the manual with it."""
    lines = [line for path in ROOT.glob("docs/*.md") for line in path.read_text().splitlines()]
    for name in (path.stem for path in ROOT.glob("descriptions/*.p")):
        mentions = " ".join(line for line in lines if re.search(rf"(-d |`){name}\b", line))
        yield name.encode() + b"\n\0"
        for sample in (ROOT / "samples").glob("*.*"):
            if sample.stem == name or sample.name in mentions:
                yield name.encode() + b"\n\0" + sample.read_bytes()[:LONGEST_INPUT // 4]


def inference_seeds() -> Iterator[bytes]:
    yield from data_seeds()
    yield from files_named(".csv", ".tsv", ".txt", ".log")
    yield from long_arguments("--from")


SEEDS: dict[str, Callable[[], Iterator[bytes]]] = {
    "copybook": lambda: files_named(".cob", ".cpy", ".cbl"),
    "description": description_seeds,
    "formats": format_seeds,
    "inference": inference_seeds,
    "query": query_seeds,
}


def fuzz(name: str, seconds: int) -> bool:
    folder = BUILD / "campaigns" / name
    for part in "corpus", "seeds":
        (folder / part).mkdir(parents=True, exist_ok=True)
    for seed in SEEDS[name]():
        (folder / "seeds" / hashlib.sha1(seed).hexdigest()).write_bytes(seed)
    done = subprocess.run([BUILD / "fuzzers" / name, f"-max_total_time={seconds}", f"-max_len={LONGEST_INPUT}",
                           "-timeout=60", "-close_fd_mask=3", "-print_final_stats=1",
                           "corpus", "seeds"], cwd=folder, env=SANITIZER_OPTIONS | dict(os.environ), stderr=subprocess.PIPE, text=True, errors="replace")
    (folder / "log").write_text(done.stderr)
    if done.returncode:
        print(f"{name}: a fault; the input and the log are in {folder}", *re.findall("SUMMARY.*", done.stderr), sep="\n")
        return False
    runs, edges = re.findall(r"#(\d+)\s+DONE\s+cov: (\d+)", done.stderr)[-1]
    print(f"{name}: no fault in {int(runs):,} inputs, which reached {int(edges):,} edges", flush=True)
    return True


if __name__ == "__main__":
    outcomes = [fuzz(name, int(sys.argv[1])) for name in sys.argv[2:]]
    sys.exit(not all(outcomes))
