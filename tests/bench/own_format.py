"""A description that is not bundled: its first compile, its cached start, and a filter with a group by."""
import collections
import json
import pathlib
import random
import shutil
import tempfile
import time

from measure import ENVIRONMENT, argument_parser, median_seconds

DESCRIPTION = str(pathlib.Path(__file__).with_name("shipments.p"))
QUERY = """for $s in $records where $s/outcome = "delivered" and $s/grams > 2000
           group by $depot := $s/destination/depot order by $depot return $depot || " " || sum($s/grams)"""
AWK = """BEGIN { FS = ";" } $11 == "delivered" && $6 > 2000 { g[substr($5, 4)] += $6 }
         END { for (d in g) printf "%s %.0f\\n", d, g[d] | "sort" }"""


def write_feed(path: pathlib.Path, size: int) -> list[str]:
    """Returns the answer, tallied on the way."""
    rng = random.Random(1)
    places = [f"{rng.choice(['DE', 'FR', 'NL', 'US'])}-DEPOT{n:03}" for n in range(300)]
    totals, written, number = collections.Counter(), 0, 10 ** 9
    with open(path, "w", encoding="ascii") as out:
        while written < size:
            number += 1
            destination, grams = rng.choice(places), rng.randrange(1, 30000)
            outcome = rng.choices(["delivered", "returned", "lost", "pending"], [80, 5, 1, 14])[0]
            written += out.write(";".join([
                str(number), time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(number)),
                rng.choice(["EXPRESS", "STANDARD", "ECONOMY", "FREIGHT"]), rng.choice(places), destination, str(grams),
                rng.choice(["", "x".join(str(rng.randrange(5, 120)) for _ in range(3))]),
                rng.choice(["CASH", f"ACC{rng.randrange(10 ** 6)}"]), f"{rng.randrange(300, 20000) / 100:.2f}",
                ",".join(str(rng.randrange(900)) for _ in range(rng.randrange(1, 7))), outcome,
                rng.choice(["", "left with a neighbour", "signature required at the front desk"])]) + "\n")
            if outcome == "delivered" and grams > 2000:
                totals[destination[3:]] += grams
    return [f"{depot} {grams}" for depot, grams in sorted(totals.items())]


def main() -> None:
    args = argument_parser(__doc__).parse_args()
    data, answer_path = args.data / "shipments.txt", args.data / "shipments.json"
    if not answer_path.exists():
        answer_path.write_text(json.dumps(write_feed(data, (args.data / "web.txt").stat().st_size)))
    answer = json.loads(answer_path.read_text())
    with tempfile.TemporaryDirectory() as cache:
        ENVIRONMENT["XDG_CACHE_HOME"] = cache
        command = [args.padx, "query", "-d", DESCRIPTION]
        start = time.perf_counter()
        cached = median_seconds([*command, "count($records)", "/dev/null"], ["0"], 1)
        print(f"first compile {time.perf_counter() - start - cached:.2f} s")
        print(f"cached start {median_seconds([*command, 'count($records)', '/dev/null'], ['0'], 21) * 1000:.1f} ms")
        awk = min(median_seconds([awk, AWK, str(data)], answer, args.runs) for awk in ("mawk", "gawk") if shutil.which(awk))
        for threads in (["-j", "1"], []):
            ours = median_seconds([*command, *threads, QUERY, str(data)], answer, args.runs)
            print(f"filter and group by, {' '.join(threads) or 'all cores'}: {data.stat().st_size / 1e6 / ours:.0f} MB/s, "
                  f"{awk / ours:.2f}x the faster awk")


if __name__ == "__main__":
    main()
