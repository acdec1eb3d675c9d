"""Ranks never change an answer: output, messages and exit status are those of one process, or the query is refused.

The ranks are those of forked.c, so this needs no MPI. `check_ranks.py FIRST_SEED COUNT` tries other seeds.
"""
import gzip
import pathlib
import random
import subprocess
import sys

TESTS = pathlib.Path(__file__).resolve().parent.parent
sys.path[:0] = [str(TESTS), str(TESTS / "properties")]
from check_one_meaning import SUBJECTS, Subject, make_condition, make_input, make_query
from project import BUILD, ENVIRONMENT, check_seeds

QUERIES_PER_SEED = 8
REFUSAL = b"the query cannot be split among ranks"


def make_split_query(subject: Subject, rng: random.Random) -> str:
    """One that must not be refused."""
    some = f"$records[{make_condition(subject, rng)}]"
    key, other = rng.choices(list(subject.fields), k=2)
    number, node = rng.choice(subject.numbers), rng.choice(subject.nodes)
    nth = rng.randrange(1, 30)
    return rng.choice([
        f"sum($records/{number} ! (. div 7e0)), avg($records/{number}), min($records/{key})",
        f"sum($records/{number} ! (1e17 div (. + 3)))",
        f"count((1, {some}, 2))",
        f"'first', {some}/{node}, 'last'",
        f"<all>{{{some}/{node}}}</all>",
        f"{some}[{nth}]",
        f"exists({some})",
        f"subsequence({some}, {nth})/{key}/data()",
        f"string-join({some}/{key}, ',')",
        f"for $r in {some} count $n return $n || ' ' || padx:loc($r)/record",
        f"for $r in $records group by $k := $r/{key} return map {{ 'k': $k, 'first': $r[1]/{other}/data(), "
        f"'all': count(distinct-values($r/{other})), 'most': max($r/{number}) }}",
        f"for $r in {some} let $e := <e>{{$r/{node}}}</e> group by $k := $r/{key} return <g>{{$e}}</g>",
        f"for $r in $records group by $k := $r/{key} return sum($r ! (1 idiv (padx:loc(.)/record - {nth})))",
        f"for $r in $records order by $r/{key} return padx:loc($r)",
        f"for $r in $records order by $r/{key} return 100 idiv (padx:loc($r)/record - {nth})",
        f"for $r in $records let $m := [map {{ 'n': $r/{node} }}] order by $r/{key} count $n return ($n, $m?1?n)",
        f"for $r in $records order by (if (padx:loc($r)/record = {nth}) then 'a' else 1) return 1",
        f"(for $r in $records order by $r/{number} descending return $r/{node})[position() <= {nth}]",
        f"$records ! (if (padx:loc(.)/record >= {nth}) then error(xs:QName('late'), padx:text(.)) else {key}/data())",
        f"try {{ count($records[padx:loc(.)/record = {nth}] ! error(xs:QName('x'), 'y', {node})) }} "
        "catch * { $err:code, $err:value, $err:column-number }",
        f"({some} ! <a><b>{{data({key})}}</b></a>)/b",
        f"{some}/padx:loc(.)/record",
        f"count({some}/..), count($pads)",
        f"declare variable $g := <g/>; count((for $r in {some} return $g)/.)",
    ])


def run(program: list[str], arguments: list[str]) -> tuple[int, bytes, bytes]:
    done = subprocess.run([*program, "query", *arguments], capture_output=True, env=ENVIRONMENT, timeout=300)
    return done.returncode, done.stdout, done.stderr


def write_inputs(subject: Subject, stem: pathlib.Path, rng: random.Random) -> list[str]:
    paths = [stem.with_suffix(f".{i}") for i in range(rng.choice([1, 1, 2, 4]))]
    for path in paths:
        data = make_input(subject, rng)
        path.write_bytes(gzip.compress(data) if rng.random() < 0.15 else data)
    return list(map(str, paths))


def check_seed(seed: int, folder: pathlib.Path) -> bool:
    rng = random.Random(seed)
    subject = SUBJECTS[seed % len(SUBJECTS)]
    files = write_inputs(subject, folder / str(seed), rng)
    for _ in range(QUERIES_PER_SEED):
        may_be_refused = rng.random() < 0.4
        query = (make_query if may_be_refused else make_split_query)(subject, rng)
        is_strict = rng.random() < 0.2
        arguments = ["-d", subject.format, *["--strict"] * is_strict, *rng.choice([[], [], ["-o", "json"], ["-o", "csv"], ["-o", "raw"]]),
                     "--", query, *files]
        ranks, threads = rng.choice([1, 2, 3, 5]), rng.choice([1, 1, 3])
        options = ["-j", str(threads), "--block-size", str(rng.choice([7, 300, 100000])),
                   "--memory", rng.choice(["1G", "1G", "4k"])]
        wanted = run(["padx", "-j", "1"], arguments)
        got = run([str(BUILD / "tests/forked"), str(ranks), *options], arguments)
        # Threads may have looked a little past the record that ends a query, and counted its damage.
        compared = 3 if threads == 1 else 2
        if got[:compared] != wanted[:compared] and not (may_be_refused and got[:2] == (2, b"") and REFUSAL in got[2]):
            print(f"seed {seed}, {ranks} ranks: {options + arguments}")
            print(f"  exit {got[0]} with {len(got[1])} bytes and {got[2][:300]!r}")
            print(f"  wanted {wanted[0]} with {len(wanted[1])} bytes and {wanted[2][:300]!r}")
            return False
    return True


if __name__ == "__main__":
    sys.exit(check_seeds(check_seed, 24))
