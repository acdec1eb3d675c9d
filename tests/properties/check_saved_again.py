"""The samples of the text formats, saved again as editors, Windows and spreadsheets save them, must give
the clean file's records or say what is wrong."""

import csv
import io
import subprocess
import sys
import tempfile
from collections.abc import Callable

from project import ENVIRONMENT, ROOT

LOGS = "syslog w3c zeek cri dpkg apache_error nginx_error elb haproxy logcat strace postgresql log4j"
SAMPLES = {name: f"{name}.log" for name in LOGS.split()} | {
    "weblog": "access.log",
    "csv": "sales.csv",
    "tsv": "genes.tsv",
    "jsonl": "events.jsonl",
    "logfmt": "service.logfmt",
}

Saver = Callable[[str], bytes]

TEXT_SAVERS: dict[str, Saver] = {
    "a byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "big-endian UTF-16": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR alone": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip("\n").encode(),
    "empty lines first": lambda text: ("\n\n" + text).encode(),
    "empty lines last": lambda text: (text + "\n\n").encode(),
}


def rewritten(delimiter: str, above: str = "") -> Saver:
    def save(text: str) -> bytes:
        out = io.StringIO()
        csv.writer(out, delimiter=delimiter).writerows(csv.reader(io.StringIO(text)))
        return (above + out.getvalue()).encode()

    return save


TABLE_SAVERS: dict[str, Saver] = {
    "semicolons": rewritten(";"),
    "tabs": rewritten("\t"),
    "a separator hint": rewritten(";", "sep=;\r\n"),
    "a title": rewritten(",", "Sales in March,,,,\r\n,,,,\r\n"),
}

# A format, a file's content, a query, and what standard error must say.
DOUBTS = [
    ("csv", "city\nМосква\n".encode("cp1251"), "data($records/city)", "--charset"),
    ("csv", "city\n東京都港区\n".encode("cp932"), "data($records/city)", "--charset"),
    ("csv", b"Price\n1\n", "sum($records/price)", "did you mean Price?"),
    ("csv", b"Goods,,Sums,\nitem,n,price,tax\ntea,1,2,3\n", "sum($records/price)", "the first have Goods"),
    ("tsv", b"item,price\ntea,1\n", "sum($records/price)", "the first have item_price"),
    ("csv", b"item;price\ntea;1,5\n", "sum($records/price)", '"1,5"'),
    ("log4j", b"06:00:01.1 INFO a\n\x1b[32m06:00:02.1 INFO b\n", "$records/level", "1 damaged record"),
]


def query(name: str, content: bytes, text: str) -> tuple[str, str]:
    with tempfile.NamedTemporaryFile() as file:
        file.write(content)
        file.flush()
        command = ["padx", "query", "--year", "2024", "-o", "json", "-d", name, text, file.name]
        done = subprocess.run(command, env=ENVIRONMENT, capture_output=True, text=True, check=False)
    # A line end within a value is data, and stays as it was saved.
    return done.stdout.replace("\\r\\n", "\\n"), done.stderr


def main() -> int:
    outcomes: dict[str, bool] = {}
    for name, sample in SAMPLES.items():
        text = (ROOT / "samples" / sample).read_text(encoding="utf-8")
        clean = query(name, text.encode(), "$records[not(pd)]")
        for change, save in (TEXT_SAVERS | (TABLE_SAVERS if name == "csv" else {})).items():
            is_same = query(name, save(text), "$records[not(pd)]") == clean
            outcomes[f"{sample} with {change}"] = is_same and clean[0] != ""
    padded = query("csv", b'item, note\ntea, "a, b"\n', "$records")
    outcomes["a blank after each comma"] = padded == ('{"item":"tea","note":"a, b"}\n', "")
    for name, content, text, message in DOUBTS:
        outcomes[f"{content!r} as {name}"] = message in query(name, content, text)[1]
    failures = [case for case, has_passed in outcomes.items() if not has_passed]
    for case in failures:
        print(f"FAIL {case}")
    print(f"{len(outcomes) - len(failures)} passed, {len(failures)} failed")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main())
