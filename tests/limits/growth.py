"""How CPU time and memory grow when a suspect input becomes ten times larger: growth.py [TEXT...]."""
import pathlib
import subprocess
import sys
import tempfile
from collections.abc import Callable
from typing import NamedTuple

from project import ENVIRONMENT


class Suspect(NamedTuple):
    name: str
    size: int
    command: str
    files: Callable[[int], dict[str, str]]


def query(description: str, text: str = "count($records)") -> str:
    return f"padx query -j 1 --strict -d {description} '{text}' in*"


def nested_unions(count: int) -> dict[str, str]:
    unions = "".join(f"Punion u{i + 1} {{ Pchar mark : mark == {i % 26 + 97}; u{i} inner; }};\n" for i in range(count))
    return {"d.p": f"Ptypedef Puint8 u0;\n{unions}Precord Pstruct r {{ u{count} u; }};", "in": "1\n?\n" * 5000}


def fields(count: int) -> dict[str, str]:
    return {"d.p": "Precord Pstruct r {" + "".join(f"Puint32 f{i}; ',';\n" for i in range(count)) + "};"}


def types(count: int) -> dict[str, str]:
    return {"d.p": "".join(f"Pstruct t{i} {{ Puint32 a; ','; Pstring(:',':) b; }};\n" for i in range(count))}


def columns(count: int) -> dict[str, str]:
    return {"in": ",".join(f"c{i}" for i in range(count)) + "\n" + (",".join("1" * count) + "\n") * 20}


SUSPECTS = [
    Suspect("bytes in a line with no separator", 10**6, query("weblog"), lambda n: {"in": "x" * n}),
    Suspect("damaged elements in a line", 10**4, query("sirius"), lambda n: {"in": "0|1\n1|1|1|0|0|0|0|1|1|a|0|a|a|" + "s|?|" * n}),
    Suspect("unclosed quotes in a file", 10**4, query("csv"), lambda n: {"in": "a,b\n" + '1,"x"y"\n' * n}),
    Suspect("unclosed brackets in a line", 10**4, query("jsonl"), lambda n: {"in": '{"a":[' * n}),
    Suspect("levels of unions", 10, query("d.p"), nested_unions),
    Suspect("keys that differ in high bits only", 10**5, "galaxlite -f q",
            lambda n: {"q": f"count(for $i in 1 to {n} group by $k := $i * 4294967296 return $k), "
                            f"map:size(map:merge((1 to {n}) ! map {{ . * 4294967296: . }}))"}),
    Suspect("columns in a table", 1000, query("csv", "$records") + " -o csv", columns),
    Suspect("fields in a description", 500, "padsc --lean d.p -o .", fields),
    Suspect("types in a description", 400, "padsc --lean d.p -o .", types),
    Suspect("files", 500, query("csv", "sum($records/a)"), lambda n: {f"in{i}": "a\n1\n" for i in range(n)}),
    Suspect("chained `let` clauses", 2000, "galaxlite -f q",
            lambda n: {"q": "let $v0 := count(1 to 2)" + "".join(f" let $v{i + 1} := $v{i} + 1" for i in range(n)) + f" return $v{n}"}),
    Suspect("bytes in an XML attribute", 4 * 10**6, "galaxlite 'count(//@*)' in", lambda n: {"in": f'<a b="{"x" * n}"/>'}),
    Suspect("attributes of an XML element", 10**4, "galaxlite 'count(<a>{*/@*}</a>/@*)' in",
            lambda n: {"in": "<a " + "".join(f'a{i}="" ' for i in range(n)) + "/>"}),
]


def measure(suspect: Suspect, size: int) -> tuple[float, int]:
    """CPU seconds and peak megabytes, with the description already in the cache."""
    with tempfile.TemporaryDirectory() as folder:
        for name, content in suspect.files(size).items():
            pathlib.Path(folder, name).write_text(content)
        for _ in range(2 if "-d d.p" in suspect.command else 1):
            done = subprocess.run(["bash", "-c", f"ulimit -t 60; exec time -q -f '%U %S %M' {suspect.command}"], cwd=folder,
                                  env=ENVIRONMENT, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    if done.returncode > 1:
        print(f"{suspect.name}: status {done.returncode}\n{done.stderr}", file=sys.stderr)
    user, system, kilobytes = done.stderr.split()[-3:]
    return float(user) + float(system), int(kilobytes) // 1024


def main() -> None:
    print("| How many | Sizes | CPU seconds | Peak MB |\n|---|---|---|---|")
    for suspect in SUSPECTS:
        if not sys.argv[1:] or any(text in suspect.name for text in sys.argv[1:]):
            small, large = measure(suspect, suspect.size), measure(suspect, 10 * suspect.size)
            print(f"| {suspect.name} | {suspect.size:,} and {10 * suspect.size:,} | {small[0]:.2f} and {large[0]:.2f} | "
                  f"{small[1]} and {large[1]} |", flush=True)


if __name__ == "__main__":
    main()
