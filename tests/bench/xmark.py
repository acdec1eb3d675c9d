#!/usr/bin/env python3
"""Times the twenty XMark queries as whole processes, beside Saxon-HE, and checks that the answers agree.

The queries and the 3.5 MB document come from the W3C suite. A larger document is made by repeating each of
its lists, with new identifiers in each copy, so that a join matches as many items per row as before.
"""
import argparse
import os
import pathlib
import re
import subprocess
import sys
import tempfile
import time
import xml.etree.ElementTree as ElementTree

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parent.parent))
from project import BUILD, SHARED_DATA

SUITE = pathlib.Path(os.environ.get("QT3_DIR", SHARED_DATA / "qt3")) / "app"
SAXON = pathlib.Path("/usr/share/java/Saxon-HE.jar")
CATALOG = "{http://www.w3.org/2010/09/qt-fots-catalog}"
LISTS = re.compile(r"(?s)(<(africa|asia|australia|europe|namerica|samerica|categories|catgraph|people"
                   r"|open_auctions|closed_auctions)>)(.*?)(</\2>)")
IDENTIFIER = re.compile(r'(="(?:item|person|category|open_auction)\d+)"')


def queries() -> dict[int, str]:
    found = {}
    for case in ElementTree.parse(SUITE / "XMark.xml").iter(CATALOG + "test-case"):
        if number := re.fullmatch(r"XMark-Q(\d+)", case.attrib["name"]):
            found[int(number[1])] = case.findtext(CATALOG + "test", "")
    return found


def scaled(document: str, megabytes: float) -> str:
    def repeated(section: re.Match[str]) -> str:
        copies = (IDENTIFIER.sub(rf'\1-{copy}"', section[3]) for copy in range(1, count))
        return section[1] + section[3] + "".join(copies) + section[4]

    count = round(megabytes * 1e6 / len(document))
    return LISTS.sub(repeated, document)


def measure(command: list[str], runs: int, limit: float) -> tuple[float, str | None]:
    """The best time, and the canonical form of the output; that is None if it ran out of time."""
    best = limit
    for _ in range(runs):
        start = time.perf_counter()
        try:
            output = subprocess.run(command, stdout=subprocess.PIPE, check=True, timeout=limit).stdout
        except subprocess.TimeoutExpired:
            return limit, None
        best = min(best, time.perf_counter() - start)
    return best, ElementTree.canonicalize(output.decode())


def compare(query: pathlib.Path, document: pathlib.Path, options: argparse.Namespace) -> bool:
    ours, answer = measure([str(BUILD / "bin/galaxlite"), "-f", str(query), str(document)], options.runs, options.limit)
    theirs, expected = measure(["java", "-cp", str(SAXON), "net.sf.saxon.Query", f"-s:{document}", f"-q:{query}"],
                               options.runs, options.limit)
    is_wrong = answer is None or expected not in (None, answer)
    note = "WRONG" if is_wrong else "Saxon was stopped; answer not checked" if expected is None else ""
    print(f"{query.stem:5} {ours:9.3f} {theirs:9.3f} {theirs / ours:7.1f}  {note}".rstrip(), flush=True)
    return not is_wrong


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("numbers", nargs="*", type=int, help="the queries to run (default: all)")
    parser.add_argument("--megabytes", type=float, help="scale the document to about this size")
    parser.add_argument("--runs", type=int, default=3, help="take the best of this many")
    parser.add_argument("--limit", type=float, default=120, help="stop a run after this many seconds")
    options = parser.parse_args()
    for needed in (SUITE / "XMark.xml", SAXON):
        if not needed.exists():
            print(f"skipped: {needed} is absent")
            return 0
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        document = SUITE / "XMark/XMarkAuction.xml"
        if options.megabytes:
            (folder / "auction.xml").write_text(scaled(document.read_text(), options.megabytes))
            document = folder / "auction.xml"
        print(f"XMark on {document.stat().st_size / 1e6:.1f} MB, in seconds")
        print(f"{'query':5} {'galaxlite':>9} {'Saxon-HE':>9} {'lead':>7}")
        wrong = 0
        for number, text in queries().items():
            if number in options.numbers or not options.numbers:
                query = folder / f"Q{number}.xq"
                query.write_text(text)
                wrong += not compare(query, document, options)
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
