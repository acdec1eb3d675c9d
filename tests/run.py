"""Runs the tests: run.py [TEXT...] keeps the files whose path contains one of the texts."""
import concurrent.futures
import functools
import os
import pathlib
import re
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from typing import NamedTuple

import cases
from project import BUILD, ENVIRONMENT, ROOT, SANITIZED


class Outcome(NamedTuple):
    passed: int = 0
    failed: int = 0
    skipped: int = 0
    report: str = ""


def seconds_left() -> float | None:
    """CI sets TESTS_UNTIL, in seconds since 1970, for its second pass over the tests."""
    return float(os.environ["TESTS_UNTIL"]) - time.time() if "TESTS_UNTIL" in os.environ else None


def run_program(path: pathlib.Path, command: list[str]) -> Outcome:
    try:
        done = subprocess.run(command, cwd=ROOT, env=ENVIRONMENT, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, text=True, errors="backslashreplace", timeout=seconds_left())
    except subprocess.TimeoutExpired:
        return Outcome(skipped=1, report=f"SKIP {path.relative_to(ROOT)} (no time left)")
    tally = re.search(r"(\d+) passed, (\d+) failed(?:, (\d+) skipped)?\s*\Z", done.stdout)
    passed, failed, skipped = (int(count or 0) for count in tally.groups()) if tally else (0, 1, 0)
    failed = failed or int(done.returncode != 0)
    detail = done.stdout[:tally.start() if tally else None].strip()[-6000:]
    report = f"{'FAIL' if failed else 'SKIP'} {path.relative_to(ROOT)}\n{detail}" if failed or skipped else ""
    return Outcome(passed, failed, skipped, report)


def run_case(case: cases.Case) -> Outcome:
    title = f"{case.path.relative_to(ROOT)}: {case.name}"
    if missing := case.missing_data():
        return Outcome(skipped=1, report=f"SKIP {title} (no {missing[0]})")
    if case.is_unsanitized and SANITIZED:
        return Outcome(skipped=1)
    if (left := seconds_left()) is not None and left <= 0:
        return Outcome(skipped=1, report=f"SKIP {title} (no time left)")
    fault = cases.run_case(case)
    return Outcome(failed=1, report=f"FAIL {title}\n{fault}\n") if fault else Outcome(passed=1)


def find_jobs(wanted: list[str]) -> Iterator[Callable[[], Outcome]]:
    def paths(pattern: str) -> list[pathlib.Path]:
        return [path for path in sorted(ROOT.glob(pattern))
                if not wanted or any(text in str(path.relative_to(ROOT)) for text in wanted)]

    for path in paths("tests/*/check_*.py"):
        yield functools.partial(run_program, path, [sys.executable, str(path)])
    for path in paths("tests/unit/test_*.c"):
        yield functools.partial(run_program, path, [str(BUILD / "tests" / path.stem)])
    for path in paths("README.md") + paths("docs/*.md"):
        yield from (functools.partial(run_case, case) for case in cases.read_manual_page(path))
    for path in paths("tests/cases/**/*.cases"):
        yield from (functools.partial(run_case, case) for case in cases.read_cases(path))


def main() -> int:
    passed = failed = skipped = 0
    jobs = list(find_jobs(sys.argv[1:]))
    if SANITIZED:
        jobs.reverse()  # The long checks go last, where a lack of time costs least.
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        for outcome in pool.map(lambda job: job(), jobs):
            passed, failed, skipped = passed + outcome.passed, failed + outcome.failed, skipped + outcome.skipped
            if outcome.report:
                print(outcome.report, flush=True)
    print(f"{passed} passed, {failed} failed" + (f", {skipped} skipped" if skipped else ""))
    return int(failed > 0 or passed + skipped == 0)


if __name__ == "__main__":
    sys.exit(main())
