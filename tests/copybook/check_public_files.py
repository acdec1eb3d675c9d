"""Reads three public COBOL files through `padx copybook`, and compares each field with their published values."""
import json
import struct
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from decimal import Decimal
from xml.etree import ElementTree

from project import SHARED_DATA

FOLDER = SHARED_DATA / "cobol"
OPTIONS = {"types": ["--floats", "ieee"], "occurs": [], "rdw": ["--records", "prefix:2,big,0,4"]}
ADDED_BY_PUBLISHER = ("File_Id", "Record_Id", "Record_Byte_Length", "Seg_Id")
SINGLE_PRECISION = "FLOAT_01"


def records_of(name: str) -> list[ElementTree.Element]:
    with tempfile.NamedTemporaryFile(suffix=".p") as description:
        subprocess.run(["padx", "copybook", *OPTIONS[name], FOLDER / f"{name}.cob"], stdout=description, check=True)
        done = subprocess.run(["padx", "query", "--strict", "-d", description.name, "$records", FOLDER / f"{name}.dat"],
                              stdout=subprocess.PIPE, check=True)
    return list(ElementTree.fromstring(b"<all>" + done.stdout + b"</all>"))


def is_same(path: str, published: str | Decimal, ours: str) -> bool:
    if isinstance(published, str):
        # The publisher shows what cannot be printed as a blank, and trims both ends.
        return published == "".join(c if " " <= c <= "~" else " " for c in ours).strip()
    if path.endswith(SINGLE_PRECISION):
        return struct.pack("f", published) == struct.pack("f", float(ours))
    return published == Decimal(ours)


def comparisons(path: str, published: object, ours: ElementTree.Element | None) -> Iterator[str | None]:
    """None for each field that agrees, and otherwise the difference."""
    if ours is None:
        yield f"{path} is missing"
    elif isinstance(published, dict):
        for name, value in published.items():
            if not name.startswith(ADDED_BY_PUBLISHER):
                yield from comparisons(f"{path}/{name}", value, ours.find(name))
    elif isinstance(published, list):
        if len(published) != len(ours.findall("elt")):
            yield f"{path} should have {len(published)} elements"
        for value, element in zip(published, ours.findall("elt")):
            yield from comparisons(f"{path}/elt", value, element)
    else:
        text = ours.findtext("rep")
        yield None if text is not None and is_same(path, published, text) else f"{path}: {text!r} is not {published!r}"


def agrees(name: str) -> bool:
    lines = (FOLDER / f"{name}.expected.jsonl").read_text().splitlines()
    records = records_of(name)
    results = [result for index, line in enumerate(lines) for result in
               comparisons(f"{name}[{index + 1}]", json.loads(line, parse_float=Decimal, parse_int=Decimal), records[index])]
    differences = list(filter(None, results))
    print(f"{name}: {len(results)} fields, {len(differences)} differ", *differences[:10], sep="\n")
    return bool(results) and not differences


def main() -> int:
    if not FOLDER.is_dir():
        print(f"no COBOL files in {FOLDER}\n0 passed, 0 failed, {len(OPTIONS)} skipped")
        return 0
    passed = sum(map(agrees, OPTIONS))
    print(f"{passed} passed, {len(OPTIONS) - passed} failed")
    return int(passed < len(OPTIONS))


if __name__ == "__main__":
    sys.exit(main())
