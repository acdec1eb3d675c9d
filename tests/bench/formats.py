"""Common logs and tables, beside the peer that people would use for each. Every answer is tallied beforehand."""
import collections
import json
import pathlib
import random
import time
from collections.abc import Callable

from measure import argument_parser, duckdb_seconds, median_seconds

DISTINCT_RECORDS = 40_000
FILE_BYTES = 256 * 10 ** 6
REGIONS = ["north", "south", "east", "west"]
PROGRAMS = ["sshd", "cron", "postfix", "systemd", "dhclient"]
LEVELS = ["INFO"] * 6 + ["DEBUG", "WARN", "ERROR"]
WORDS = "session opened closed for user from port connection accepted refused queue timeout after retry".split()

# A record, the group that it falls in, and what it adds there.
Made = tuple[str, str, int]


def message(rng: random.Random) -> str:
    return " ".join(rng.choices(WORDS, k=rng.randint(4, 14)))


def syslog(rng: random.Random, moment: time.struct_time) -> Made:
    program = rng.choice(PROGRAMS)
    return f"{time.strftime('%b %e %T', moment)} web{rng.randrange(9)} {program}: {message(rng)}", program, 1


def log4j(rng: random.Random, moment: time.struct_time) -> Made:
    level = rng.choice(LEVELS)
    return (f"{time.strftime('%F %T', moment)},{rng.randrange(1000):03} {level} [worker-{rng.randrange(16)}] "
            f"org.example.shop.{rng.choice(WORDS).title()}Service - {message(rng)}"), level, 1


def sale(rng: random.Random, moment: time.struct_time) -> dict[str, object]:
    return {"id": rng.randrange(10 ** 7), "time": time.strftime("%FT%TZ", moment), "region": rng.choice(REGIONS),
            "price": rng.randrange(10 ** 4) / 100, "units": rng.randint(1, 50),
            "customer": f"c{rng.randrange(10 ** 5)}@example.com", "note": message(rng)[:rng.randrange(40)].strip()}


def csv(rng: random.Random, moment: time.struct_time) -> Made:
    row = sale(rng, moment)
    return ",".join(map(str, row.values())), str(row["region"]), int(str(row["units"]))


def jsonl(rng: random.Random, moment: time.struct_time) -> Made:
    row = sale(rng, moment)
    return json.dumps(row | {"shop": {"id": rng.randrange(99), "open": True}}), str(row["region"]), int(str(row["units"]))


def write_file(path: pathlib.Path, make: Callable[[random.Random, time.struct_time], Made], header: str) -> list[str]:
    """Returns the answer: a line for each group, in order."""
    rng = random.Random(1)
    made = [make(rng, time.gmtime(1_620_000_000 + 7 * index)) for index in range(DISTINCT_RECORDS)]
    part = "".join(record + "\n" for record, _, _ in made)
    copies = FILE_BYTES // len(part)
    with open(path, "w") as out:
        out.writelines([header] + [part] * copies)
    totals: collections.Counter[str] = collections.Counter()
    for _, group, amount in made:
        totals[group] += amount * copies
    return [f"{group} {total}" for group, total in sorted(totals.items())]


def main() -> None:
    args = argument_parser(__doc__).parse_args()
    header = ",".join(sale(random.Random(), time.gmtime())) + "\n"
    for title, make, options, key, total, awk in (
        ("syslog", syslog, ["-d", "syslog"], "program", "count($r)", "{ n[substr($5, 1, length($5) - 1)]++ }"),
        ("log4j", log4j, ["-d", "log4j"], "level", "count($r)", "{ n[$3]++ }"),
        ("CSV, inferred", csv, [], "region", "sum($r/units)", 'BEGIN { FS = "," } NR > 1 { n[$3] += $5 }'),
        ("CSV, -d csv", csv, ["-d", "csv"], "region", "sum($r/units)", 'BEGIN { FS = "," } NR > 1 { n[$3] += $5 }'),
        ("JSON Lines", jsonl, ["-d", "jsonl"], "region", "sum($r/units)", None),
    ):
        data = args.data / f"formats.{make.__name__}"
        answer = write_file(data, make, header if make is csv else "")
        query = f"for $r in $records group by $k := $r/{key} order by $k return $k || ' ' || {total}"
        mawk = awk and median_seconds(["mawk", awk + ' END { for (k in n) print k, n[k] | "sort" }', str(data)], answer, args.runs)
        for threads in "1", "2":
            ours = median_seconds([args.padx, "query", "-j", threads, *options, query, str(data)], answer, args.runs)
            sql = f"select region, sum(units) from '{data}' group by 1 order by 1"
            duckdb = key == "region" and duckdb_seconds(sql, data, answer, threads, args.runs)
            leads = [f"{seconds / ours:.1f} times {peer}" for peer, seconds in (("mawk", mawk), ("DuckDB", duckdb)) if seconds]
            print(f"{title}, -j {threads}: {data.stat().st_size / 1e6 / ours:.0f} MB/s", *leads, sep=", ", flush=True)
        data.unlink()


if __name__ == "__main__":
    main()
