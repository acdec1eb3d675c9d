"""On seeded damage to their samples, the text formats give what --no-optimize gives."""

import random
import subprocess
import sys
import tempfile

from check_saved_again import SAMPLES
from project import ENVIRONMENT, ROOT

SEED = int(sys.argv[1]) if len(sys.argv) > 1 else 1
COPIES = 25
NOISE = b' \t\n\r",;=:/[]{}()<>\\-.#0a\0\xe9'
TUNINGS = [[], ["--block-size", "200", "-j", "3", "--strict"]]


def run(options: list[str], query: str, path: str) -> tuple[bool, bytes]:
    command = ["padx", "query", "--year", "2024", *options, query, path]
    done = subprocess.run(command, env=ENVIRONMENT, capture_output=True, check=False)
    return done.returncode in (0, 1), done.stdout


def damaged(line: bytes, rng: random.Random) -> bytes:
    at = rng.randrange(len(line))
    noise = bytes([rng.choice(NOISE)])
    changes = [noise + line[at:], noise + line[at + 1 :], line[at + rng.randint(1, 8) :], b"\n"]
    return line[:at] + rng.choice(changes) if rng.random() < 0.5 else line


def queries(names: list[str], rng: random.Random) -> list[str]:
    """Each asks for other fields, so that the fast reader skips others."""
    asked = [rng.choice(names) for _ in range(4)]
    return [
        "$records",
        f"$records/{asked[0]}, count($records[{asked[1]}])",
        f'$records ! string-join(({asked[2]}//rep, exists({asked[3]}/pd)), "|")',
    ]


def main() -> int:
    rng = random.Random(SEED)
    passed = failed = 0
    for name, sample in SAMPLES.items():
        path = ROOT / "samples" / sample
        listing = run(["-d", name], "distinct-values($records[not(pd)]/*/name())", str(path))[1]
        lines = path.read_bytes().splitlines(keepends=True)
        with tempfile.NamedTemporaryFile() as file:
            file.write(b"".join(lines + [damaged(line, rng) for line in lines * COPIES]))
            file.flush()
            for query in queries(listing.decode().split(), rng):
                wanted = run(["-d", name, "--no-optimize"], query, file.name)
                if wanted[0] and all(run(["-d", name, *t], query, file.name) == wanted for t in TUNINGS):
                    passed += 1
                else:
                    failed += 1
                    print(f"FAIL {name}, seed {SEED}: {query}")
    print(f"{passed} passed, {failed} failed")
    return failed > 0


if __name__ == "__main__":
    sys.exit(main())
