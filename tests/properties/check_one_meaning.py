"""Masks, routes, rewrites, threads, strategies and spilling never change an answer.

Generated queries run over randomly damaged input under random options, and must give the bytes and the
exit status of --no-optimize. `check_one_meaning.py FIRST_SEED COUNT` tries other seeds.
"""
import dataclasses
import pathlib
import random
import re
import subprocess
import sys

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parent.parent))
from project import ENVIRONMENT, ROOT, check_seeds

QUERIES_PER_SEED = 12
YEARLESS_DAYS = [b"Jan  1", b"Feb 29", b"Jun 30", b"Jul  5", b"Oct  3", b"Dec 31"]


@dataclasses.dataclass
class Subject:
    """A format, with paths from a record: each field has at most one value, and constants to compare it with."""
    format: str
    sample: str
    header_lines: int
    array: str
    fields: dict[str, list[str]]
    numbers: list[str]
    lists: dict[str, list[str]]
    nodes: list[str]
    options: str = ""
    may_fail: bool = False  # Where damage can change a value's type, or repeat a name.


SUBJECTS = [
    Subject("sirius", "samples/sirius.txt", 1, "$pads/Psource/orders",
            {"order_header/order_num": ["7103", "7105.5"], "order_header/ord_version/rep": ["1", "2"],
             "order_header/service_tn": ["0", "6465550123"], "order_header/zip_code": ['"07932"'],
             "order_header/ramp": ["558202"], "order_header/ramp/genRamp/id": ["40417"],
             "order_header/stream": ['"DUO"', '""'], "events/length": ["2"],
             "events/elt[1]/tstamp": ['xs:dateTime("2004-10-05T00:00:00")'], "events/elt[2]/state": ['"LOC_OS_10"'],
             'events/elt[state = "LOC_OS_10"][1]/tstamp': ['xs:dateTime("2004-10-01T00:00:00Z")'],
             "events/elt[last()]/state": ['"208"']},
            ["order_header/order_num", "order_header/order_details", "order_header/billing_tn", "events/length"],
            {"events/elt/state": ['"LOC_CRTE"', '("208", "IA0042")'], ".//state": ['"EDTF_4"'],
             "events/elt[position() <= 2]/state": ['"LOC_OS_10"']},
            ["pd", "pd/loc", "events/pd", "events/elt/pd", "order_header/pd/errCode", "order_header/zip_code",
             "order_header/ramp/ramp", "events/elt[2]", "events/elt/tstamp/pd/message", "order_header/*[3]",
             "events/elt[1]/following-sibling::elt/state", "events/elt/state/../tstamp", ".//pd/nerr", "events"]),
    Subject("weblog", "samples/access.log", 0, "$pads/Psource",
            {"client": ['"192.0.2.14"'], "user": ['"ada"', '"-"'], "status": ["200", "404"], "status/rep": ["500"],
             "time": ['xs:dateTime("2021-10-03T10:05:00Z")'], "request/path": ['"/"', '"/report"'],
             "request/method": ['"GET"'], "size": ["812", "0"], "referer": ['"-"'], "agent": ['"curl/7.79.1"']},
            ["status", "size"], {"request/*[not(self::pd)]": ['"GET"']},
            ["pd", "pd/message", "status/pd", "request", "request/pd", "referer", "agent/pd", "size/*", "time/rep"]),
    Subject("syslog", "samples/syslog.log", 0, "$pads/Psource",
            {"time": ['xs:dateTime("2021-10-03T10:05:00Z")'], "program": ['"sshd"', '"kernel"'], "message": ['"Fa"']},
            ["severity"], {"(host, program)": ['"sshd"', '"ash"']}, ["pd", "time", "time/rep", "pid"], "--year 2019"),
    Subject("jsonl", "samples/events.jsonl", 0, "$pads/Psource",
            {"level": ['"info"', '"error"'], "ms": ["3", "12.5"], "user/name": ['"u17"'], "retry": ["true()"]},
            ["ms"], {"user": ['"dev"'], "user/roles": ['"admin"'], "user/roles/elt": ['"dev"']},
            ["pd", "user", "user/roles/elt[2]", "ms/pd", "user/*"], may_fail=True),
]


def damaged(line: bytes, rng: random.Random) -> bytes:
    at = rng.randrange(len(line) + 1)
    noise = rng.choice([b"|", b" ", b'"', b"\\", b"x", b"-", b"9", b"99999999999999999999", b"\xe9", b"\0", b"\r"])
    return rng.choice([line[:at], line[at:], line[:at] + noise + line[at:], line[:at] + noise + line[at + 1:],
                       line[:at] + line[at + 1:], b""])


def make_input(subject: Subject, rng: random.Random) -> bytes:
    lines = (ROOT / subject.sample).read_bytes().splitlines()
    chosen = lines[:subject.header_lines] + rng.choices(lines[subject.header_lines:], k=rng.choice([0, 3, 40, 150]))
    chosen = [re.sub(rb"^[A-Z][a-z]{2} [ 0-9][0-9]", rng.choice(YEARLESS_DAYS), line) for line in chosen]
    rate = rng.choice([0.05, 0.5])
    end = rng.choice([b"\n", b"\n", b"\r\n"])
    return end.join(damaged(line, rng) if rng.random() < rate else line for line in chosen) + rng.choice([end, b""])


def make_condition(subject: Subject, rng: random.Random, start: str = "", depth: int = 0) -> str:
    field, constants = rng.choice(list(subject.fields.items()))
    many, many_constants = rng.choice(list(subject.lists.items()))
    constant = rng.choice(constants)
    choices = [f"{start}{field} {rng.choice(['=', '!=', '<', '<=', '>', '>=', 'eq', 'ne', 'lt'])} {constant}",
               f"{constant} {rng.choice(['=', '<', '>='])} {start}{field}",
               f"{start}{many} {rng.choice(['=', '!='])} {rng.choice(many_constants)}",
               f"{rng.choice(['exists', 'empty', 'not', 'boolean'])}({start}{rng.choice(subject.nodes + [field])})"]
    if constant.startswith('"'):
        choices.append(f"{rng.choice(['contains', 'starts-with', 'ends-with'])}({start}{field}, \"{constant[1:-1][:2]}\")")
    if depth < 2 and rng.random() < 0.3:
        left, right = (make_condition(subject, rng, start, depth + 1) for _ in range(2))
        return rng.choice([f"({left}) and ({right})", f"({left}) or ({right})", f"not({left})"])
    return rng.choice(choices)


def make_query(subject: Subject, rng: random.Random) -> str:
    records = rng.choice(["$records", "$records", f"{subject.array}/elt"])
    some = f"{records}[{make_condition(subject, rng)}]"
    key, other = rng.choices(list(subject.fields), k=2)
    number, node = rng.choice(subject.numbers), rng.choice(subject.nodes)
    where = make_condition(subject, rng, "$r/")
    return rng.choice([
        f"count({some})",
        some,
        f"{some}/{node}",
        f"{some}/{key}/data()",
        f"sum({some}/{number}), max({records}/{key}), count({records}/{node})",
        f"{rng.choice(['sum', 'avg', 'min'])}({rng.choice([records, some])}/{number})",
        f"{records}[{rng.randrange(1, 5)}]/{node}",
        f"({some})[last()]/{node}",
        f"distinct-values({records}/{key})",
        f"for $r in {records} where {where} return $r/{key} || ':' || $r/{other}",
        f"for $r at $i in {records} where {where} return <r i='{{$i}}'>{{$r/{node}}}</r>",
        f"for $r in {records} group by $k := $r/{key} return $k || ':' || count($r) || ':' || sum($r/{number})",
        f"for $r in {some} group by $k := $r/{key} return $r[last()]/{node}",
        f"for $r in {records} order by $r/{key} descending, $r/{other} return $r/{node}",
        f"(for $r in {records} order by $r/{key} return $r)[position() <= 3]",
        f"for $a in {some}, $b in {records} where $a/{key} = $b/{key} return $a/{number} + $b/{number}",
        f"let $all := {some} return (count($all), reverse($all)/{key}/data())",
        f"reverse({some}) ! padx:text(.)",
        f"{some} ! padx:loc(.)",
        f"{some}/{node} ! padx:text(.)",
        f"padx:errors({some})",
        f"{some} ! {rng.choice(['preceding', 'following'])}-sibling::elt[1]/{key}/data()",
        f"for $r in {records}[{number} > avg({records}/{number})] return map {{ 'k': $r/{key}/data() }}",
        f"count({some} | {records}[{make_condition(subject, rng)}]), {subject.array}/(length, pd)",
        f"for tumbling window $w in {records} start at $s when $s mod 7 = 1 return sum($w/{number})",
        f"count($pads//{node.split('/')[-1].replace('*', 'rep')})",
        "$pads",
        "$padx:damaged ! string-join(padx:errors(.)/loc/offset, ' ')",
    ])


def make_options(rng: random.Random) -> list[str]:
    return ["-j", str(rng.choice([1, 2, 3])), "--block-size", str(rng.choice([7, 300, 2000, 100000])),
            "--strategy", rng.choice(["auto", "auto", "auto", "bulk", "random"]),
            "--memory", rng.choice(["1G", "1G", "4k"])]


def run(subject: Subject, query: str, options: list[str], path: pathlib.Path, copies: int) -> tuple[int, bytes]:
    """With no copies of the file to name, it comes through a pipe."""
    done = subprocess.run(["padx", "query", "-d", subject.format, *subject.options.split(), *options, "--", query, *[str(path)] * copies],
                          input=b"" if copies else path.read_bytes(), capture_output=True, env=ENVIRONMENT, timeout=300)
    return done.returncode, done.stdout


def check_seed(seed: int, folder: pathlib.Path) -> bool:
    rng = random.Random(seed)
    subject = SUBJECTS[seed % len(SUBJECTS)]
    path = folder / f"{seed}.txt"
    path.write_bytes(make_input(subject, rng))
    for _ in range(QUERIES_PER_SEED):
        query, options, copies = make_query(subject, rng), make_options(rng), rng.choice([0, 1, 1, 2])
        wanted = run(subject, query, ["--no-optimize"], path, copies)
        got = run(subject, query, options, path, copies)
        if got != wanted or wanted[0] not in (0, 3 * subject.may_fail):
            print(f"seed {seed}, {copies} files: padx query -d {subject.format} {' '.join(options)} '{query}'")
            print(f"  exit {got[0]} with {len(got[1])} bytes, wanted exit {wanted[0]} with {len(wanted[1])}")
            return False
    return True


if __name__ == "__main__":
    sys.exit(check_seeds(check_seed, 48))
