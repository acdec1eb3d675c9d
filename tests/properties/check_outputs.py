"""Every output holds the same values as the XML view, for each bundled format's sample and for awkward text."""
import collections
import csv
import io
import json
import random
import re
import sqlite3
import subprocess
import tempfile

from project import ENVIRONMENT, ROOT

SAMPLES = {"weblog": "access.log", "sirius": "sirius.txt", "billing": "billing.dat", "netflow5": "flows.nf5",
           "pcap": "capture.pcap", "obo": "terms.obo", "newick": "trees.nwk", "sexp": "forms.sexp", "csv": "sales.csv",
           "jsonl": "events.jsonl", "logfmt": "service.logfmt", "syslog": "syslog.log", "log4j": "log4j.log",
           "haproxy": "haproxy.log", "zeek": "zeek.log", "strace": "strace.log"}


def query(*arguments, data=b""):
    return subprocess.run(["padx", "query", "--no-formula-guard", *arguments], input=data, env=ENVIRONMENT,
                          capture_output=True, check=True).stdout.decode()


def leaves(text):
    """Of a JSON text, as they are spelled in a cell."""
    def within(value):
        if isinstance(value, list):
            return [leaf for member in value for leaf in within(member)]
        return [] if value is None else [str(value).lower() if isinstance(value, bool) else value]

    return within(json.loads(text, parse_int=str, parse_float=str, object_pairs_hook=lambda pairs: [v for _, v in pairs]))


def cell_values(rows):
    values = [cell for row in rows for cell in row]
    for cell in list(values):
        try:
            values += leaves(cell) if cell[:1] in "[{" else []
        except ValueError:
            pass
    return values


def csv_rows(text):
    return list(csv.reader(io.StringIO(text, newline="")))[1:]


def tsv_rows(text):
    plain = {"t": "\t", "n": "\n", "r": "\r", "\\": "\\"}
    return [[re.sub(r"\\(.)", lambda escape: plain[escape[1]], cell) for cell in line.split("\t")]
            for line in text.split("\n")[1:-1]]


def loses_nothing(name):
    def output(kind, text="$records"):
        return query("-d", name, "-o", kind, text, str(ROOT / "samples" / SAMPLES[name]))

    wanted = collections.Counter(map(json.loads, output("json", "$records//rep[not(*)] ! string()[.]").splitlines()))
    in_json = [leaf for line in output("json").splitlines() for leaf in leaves(line)]
    return wanted and not any(wanted - collections.Counter(found) for found in
                              (in_json, cell_values(csv_rows(output("csv"))), cell_values(tsv_rows(output("tsv")))))


def awkward_text_survives(seed):
    generator = random.Random(seed)
    rows = [["".join(generator.choices("a" * 30 + '",\\\t\r\n\x01\x7f=é😀', k=generator.randrange(40))) for _ in range(3)]
            for _ in range(300)]
    data = "".join(json.dumps(dict(zip("abc", row))) + "\n" for row in rows).encode()

    def output(*options):
        return query("-d", "jsonl", "-j3", "--block-size", "512", *options, "$records", data=data)

    with tempfile.TemporaryDirectory() as folder:
        output("-o", "sqlite", "-O", f"{folder}/out.db")
        in_sqlite = [list(row) for row in sqlite3.connect(f"{folder}/out.db").execute("select * from result")]
    in_json = [leaves(line) for line in output("-o", "json").split("\n")[:-1]]
    return rows == in_sqlite == in_json == csv_rows(output("-o", "csv")) == tsv_rows(output("-o", "tsv"))


if __name__ == "__main__":
    outcomes = {name: loses_nothing(name) for name in SAMPLES} | {f"seed {n}": awkward_text_survives(n) for n in range(2)}
    failures = [name for name, holds in outcomes.items() if not holds]
    print(*[f"FAIL {name}\n" for name in failures], f"{len(outcomes) - len(failures)} passed, {len(failures)} failed", sep="")
    raise SystemExit(bool(failures))
