"""Where the tests find the project, the environment in which they run its programs, and a loop over seeds."""
import os
import pathlib
import sys
import tempfile
from collections.abc import Callable

ROOT = pathlib.Path(__file__).resolve().parent.parent
BUILD = ROOT / os.environ.get("BUILD", "build")
SHARED_DATA = pathlib.Path(os.environ.get("SHARED_DATA", ROOT.parent / "shared/data")).resolve()
SANITIZED = (BUILD / "sanitizing").exists()
ENVIRONMENT = os.environ | {
    "PATH": f"{BUILD / 'bin'}:{BUILD / 'samples'}:{BUILD / 'sanitizing'}:{os.environ['PATH']}",
    "ROOT": str(ROOT),
    "BUILD": str(BUILD),
    "SHARED_DATA": str(SHARED_DATA),
    "XDG_CACHE_HOME": str(BUILD / "cache"),
    "PYTHONPATH": str(ROOT / "tests"),
    "LC_ALL": "C.UTF-8",
    "MAKEFLAGS": "",
    # Our programs never exit with 70, so no test can mistake a sanitizer's report for a failure that it expects.
    "ASAN_OPTIONS": "exitcode=70:allocator_may_return_null=1",
    "UBSAN_OPTIONS": "exitcode=70:print_stacktrace=1",
    "TSAN_OPTIONS": "exitcode=70",
}


def check_seeds(check_seed: Callable[[int, pathlib.Path], bool], usual_count: int) -> int:
    """Runs the seeds that the command line gives as FIRST and COUNT, in a scratch folder. Returns the exit status."""
    first, count = map(int, sys.argv[1:3]) if len(sys.argv) > 2 else (0, usual_count // 6 + 1 if SANITIZED else usual_count)
    with tempfile.TemporaryDirectory() as folder:
        passed = sum(check_seed(seed, pathlib.Path(folder)) for seed in range(first, first + count))
    print(f"{passed} passed, {count - passed} failed")
    return int(passed < count)
