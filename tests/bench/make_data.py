"""Write the benchmark inputs and their right answers: make_data.py DIR [MEGABYTES] [SEED].

The answers are tallied while the records are made, so no parser has a say in them.
"""
import collections
import itertools
import json
import pathlib
import random
import sys
import time
from collections.abc import Iterator
from typing import TextIO

OCTOBER_2004 = range(1096588800, 1099267200)
ERRORS_PER_MB = 12
BROWSERS = [
    f"Mozilla/5.0 ({system}) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/{version}.0.0.0 Safari/537.36"
    for system in ("Windows NT 10.0; Win64; x64", "X11; Linux x86_64", "Linux; Android 14; K")
    for version in range(110, 130)
]
AGENTS = BROWSERS + ["curl/8.5.0", "-", 'probe \\"beta\\" 1.0'] + [
    f"Mozilla/5.0 (compatible; {name}bot/2.1; +http://example.org/crawl)" for name in "abcdef"
]


def skewed(rng: random.Random, values: list[str]) -> Iterator[str]:
    """An endless stream of values with Zipf-like frequencies."""
    weights = list(itertools.accumulate(1 / rank for rank in range(1, len(values) + 1)))
    while True:
        yield from rng.choices(values, cum_weights=weights, k=65536)


def write_web(out: TextIO, size: int, rng: random.Random) -> dict[str, list]:
    clients = skewed(rng, [
        f"2001:db8::{n:x}" if n % 20 == 19 else f"10.{rng.randrange(256)}.{rng.randrange(256)}.{n % 254 + 1}"
        for n in range(60000)])
    paths = skewed(rng, [
        f"/{rng.choice(['shop', 'blog', 'static/img', 'api/v2/items'])}/{rng.getrandbits(4 * rng.randrange(4, 20)):x}"
        for _ in range(50000)])
    statuses = [200] * 85 + [304] * 6 + [301] * 2 + [404] * 5 + [500, 503]
    by_path, by_hour = collections.Counter(), collections.Counter()
    failures = bots = written = 0
    now = 1700000000
    while written < size:
        now += rng.randrange(3)
        status, path, agent = rng.choice(statuses), next(paths), rng.choice(AGENTS)
        sent = "-" if status == 304 else rng.randrange(1, 10 ** rng.randrange(3, 7))
        referer = "-" if rng.random() < 0.4 else "https://example.org" + next(paths)
        clock = time.gmtime(now)
        written += out.write(
            f'{next(clients)} - - [{time.strftime("%d/%b/%Y:%H:%M:%S", clock)} +0000] '
            f'"{"GET" if rng.random() < 0.9 else "POST"} {path} HTTP/1.1" {status} {sent} "{referer}" "{agent}"\n')
        failures += status >= 500
        bots += "bot" in agent
        by_hour[clock.tm_hour] += 1
        if status == 200:
            by_path[path] += sent
    top = sorted(by_path.items(), key=lambda pair: (-pair[1], pair[0]))[:10]
    return {
        "web-filter": [failures],
        "web-top": [f"{path} {total}" for path, total in top],
        "web-hourly": [f"{hour} {hits}" for hour, hits in sorted(by_hour.items())],
        "web-search": [bots],
    }


def write_sirius(out: TextIO, size: int, rng: random.Random) -> dict[str, list]:
    names = ["LOC_CRTE", "LOC_OS_10"] + [rng.choice([f"{n}", f"EDTF_{n}", f"IA{n:04}"]) for n in range(400)]
    states = skewed(rng, names)
    written = out.write("0|1097865211\n")
    errors = started = through = waited = 0
    order = 9000000
    while written < size:
        order += 1
        now = 1090000000 + rng.randrange(15000000)
        events = []
        for _ in range(1 + int(rng.expovariate(1 / 6))):
            events.append((next(states), now))
            now += rng.randrange(200000)
        corrupt = errors < written * ERRORS_PER_MB / 1e6 and rng.random() < 0.05
        phones = "|".join(rng.choice(["", "0", str(rng.randrange(2000000000, 9999999999))]) for _ in range(4))
        written += out.write(
            f"{order}|{order}|{'v?' if corrupt else 1}|{phones}|{rng.choice(['', f'{rng.randrange(100000):05}'])}|"
            f"{rng.choice(['no_ii', ''])}{order % 1000000}|EDTF_{rng.randrange(9)}|0|DESK{rng.randrange(90)}|DUO|"
            + "|".join(f"{state}|{when}" for state, when in events) + "\n")
        first = dict(reversed(events))
        errors += corrupt
        started += events[0][1] in OCTOBER_2004
        through += "LOC_OS_10" in first
        if "LOC_CRTE" in first and "LOC_OS_10" in first:
            waited += first["LOC_OS_10"] - first["LOC_CRTE"]
    return {"sirius-errors": [errors], "sirius-window": [started], "sirius-state": [through],
            "sirius-wait": [waited]}


def main() -> None:
    folder = pathlib.Path(sys.argv[1])
    size = int(sys.argv[2] if len(sys.argv) > 2 else 256) * 10 ** 6
    rng = random.Random(int(sys.argv[3] if len(sys.argv) > 3 else 1))
    folder.mkdir(parents=True, exist_ok=True)
    answers = {}
    for name, write in (("web", write_web), ("sirius", write_sirius)):
        with open(folder / f"{name}.txt", "w", encoding="ascii") as out:
            answers |= write(out, size, rng)
    (folder / "answers.json").write_text(json.dumps({k: [str(x) for x in v] for k, v in answers.items()}, indent=1))


if __name__ == "__main__":
    main()
