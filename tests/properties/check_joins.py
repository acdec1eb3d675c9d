"""Joins on seeded random keys give what --no-optimize gives, in memory and spilled, errors included."""
import random
import subprocess

from project import ENVIRONMENT

NUMBERS = ["0", "-0e0", "1", "1.0", "1e0", "0.1", "0.1e0", "xs:float(0.1)", "16777217", "xs:float(16777216)",
           "9007199254740993", "9007199254740992", "xs:double('NaN')", "xs:double('INF')", "-3"]
NUMERALS = ["<u>1</u>", "<u> 1.0</u>", "<u>0.1</u>", "<u>-3</u>", "<u>NaN</u>"]
STRINGS = ["''", "'1'", "'abcdefghi'", "'abcdefghj'", "'abcdefg'", "'é'", "xs:anyURI('1')", "xs:token('abcdefg')"]
DATES = ["xs:dateTime('2004-10-01T00:00:00')", "xs:dateTime('2004-10-01T02:00:00+02:00')",
         "xs:dateTime('2004-10-01T00:00:00.5Z')", "xs:dateTime('1960-01-01T00:00:00Z')", "<u>2004-10-01T00:00:00Z</u>"]
DURATIONS = ["xs:dayTimeDuration('PT0S')", "xs:yearMonthDuration('P0M')", "xs:dayTimeDuration('P1D')"]
FAMILIES = [NUMBERS, NUMBERS + NUMERALS, NUMERALS, STRINGS + NUMERALS, DATES, DURATIONS, NUMBERS + STRINGS[:1]]
OPERATORS = ["=", "=", "=", "eq", "<", "<=", ">", ">=", "lt", "ge"]
SEARCHES = ["for $b in $rows where {} return $b?id",
            "for $b in $rows where $b?id mod 3 != 0 and {} return $b?id",
            "for $b in $rows let $id := $b?id where {} return ($id, $id)",
            "$rows[{}]?id",
            "$rows[{}][1]?id",
            "some $b in $rows satisfies {}"]


def keys(generator: random.Random, family: list[str], count: int, most: int) -> str:
    sizes = (min(most, generator.choice([0, 1, 1, 1, 1, 2])) for _ in range(count))
    return "[" + ", ".join("(" + ", ".join(generator.choices(family, k=size)) + ")" for size in sizes) + "]"


def make_query(generator: random.Random) -> str:
    family = generator.choice(FAMILIES)
    operator = generator.choice(OPERATORS)
    search = generator.choice(SEARCHES)
    most = 1 if operator.isalpha() else 2
    sides = ["$b?key" if "$b" in search else "?key", "$probes($p)"]
    generator.shuffle(sides)
    search = search.format(f" {operator} ".join(sides))
    return f"""let $keys := {keys(generator, family, 10, most)}, $probes := {keys(generator, family, 12, most)}
               let $rows := (1 to 300) ! map {{"id": ., "key": $keys(. mod 10 + 1)}}
               for $p in 1 to 12 return try {{string-join(({search}) ! string(), " ")}} catch * {{$err:code}}"""


def run(query: str, *options: str) -> tuple[int, bytes]:
    done = subprocess.run(["galaxlite", *options, query], env=ENVIRONMENT, capture_output=True, timeout=60)
    return done.returncode, done.stdout


def agrees(seed: int) -> bool:
    query = make_query(random.Random(seed))
    reference = run(query, "--no-optimize")
    if reference[0] == 0 and run(query) == reference and run(query, "--memory", "16K") == reference:
        return True
    print(f"FAIL seed {seed}: {query}")
    return False


if __name__ == "__main__":
    outcomes = [agrees(seed) for seed in range(200)]
    print(f"{outcomes.count(True)} passed, {outcomes.count(False)} failed")
    raise SystemExit(not all(outcomes))
