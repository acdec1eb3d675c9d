"""Runs the W3C suite and fails if a case outside known_failures.txt does. With --accept it rewrites that list."""
import os
import pathlib
import re
import subprocess
import sys

from project import BUILD, SHARED_DATA

SUITE = pathlib.Path(os.environ.get("QT3_DIR") or SHARED_DATA / "qt3")
KNOWN_FAILURES = pathlib.Path(__file__).with_name("known_failures.txt")


def run_driver(*arguments: str) -> str:
    done = subprocess.run([BUILD / "tests/qt3", SUITE, *arguments], capture_output=True, text=True, errors="replace")
    if done.returncode not in (0, 1):
        sys.exit(done.stderr)
    return done.stdout


def main() -> int:
    if not (SUITE / "catalog.xml").exists():
        print(f"no W3C suite in {SUITE}\n0 passed, 0 failed, 1 skipped")
        return 0
    report = run_driver("-l")
    failures = set(re.findall(r"^FAIL (.*)", report, re.MULTILINE))
    if "--accept" in sys.argv:
        KNOWN_FAILURES.write_text("".join(f"{name}\n" for name in sorted(failures)))
    unexpected = sorted(failures - set(KNOWN_FAILURES.read_text().splitlines()))
    if unexpected:
        print(run_driver("-v", *(name.split()[1] for name in unexpected)))
    print(f"W3C suite: {report.splitlines()[-1]}")
    print(f"{int(not unexpected)} passed, {len(unexpected)} failed")
    return int(bool(unexpected))


if __name__ == "__main__":
    sys.exit(main())
