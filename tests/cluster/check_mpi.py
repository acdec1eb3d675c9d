"""padx-mpi under mpirun, on this machine alone: the answers of one process, and failures that fail the whole run."""
import os
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator

TESTS = pathlib.Path(__file__).resolve().parent.parent
sys.path[:0] = [str(TESTS), str(TESTS / "bench")]
from measure import WORKLOADS, answers_in, mpirun
from project import BUILD, ENVIRONMENT, SANITIZED

PADX_MPI = str(BUILD / "bin/padx-mpi")
HANG_SECONDS = 240
Check = tuple[str, Callable[[], bool]]


def run(command: list[str], folder: pathlib.Path) -> subprocess.CompletedProcess[bytes]:
    return subprocess.run(["timeout", "-k", "10", str(HANG_SECONDS), *command], cwd=folder, stdin=subprocess.DEVNULL,
                          capture_output=True, env=ENVIRONMENT | {"PADX_MPI_TRAFFIC": "1"})


def holds(condition: object, done: subprocess.CompletedProcess[bytes]) -> bool:
    if not condition:
        print(f"exit {done.returncode}, output {done.stdout[:200]!r}, messages {done.stderr[:600]!r}")
    return bool(condition)


def damage_in(done: subprocess.CompletedProcess[bytes]) -> list[bytes]:
    return re.findall(rb"\d+ damaged record", done.stderr)


def agrees(folder: pathlib.Path, ranks: int, arguments: list[str], answer: list[str] | None = None,
           most_bytes: int = sys.maxsize) -> bool:
    alone = run(["padx", "query", *arguments], folder)
    done = run([*mpirun(), "-n", str(ranks), PADX_MPI, "query", *arguments], folder)
    sent = [int(count) for count in re.findall(rb"rank [1-9]\d* sent (\d+) bytes", done.stderr)]
    return holds((done.returncode, done.stdout, damage_in(done)) == (0, alone.stdout, damage_in(alone)) and alone.stdout
                 and answer in (None, done.stdout.decode(errors="replace").splitlines())
                 and len(sent) == ranks - 1 and all(0 < count <= most_bytes for count in sent), done)


def fails(folder: pathlib.Path, launch: list[str], status: int, message: bytes) -> bool:
    """With the message told once, and nothing left in the file of -O."""
    done = run([*mpirun(), *launch], folder)
    return holds(done.returncode == status and done.stderr.count(message) == 1 and not done.stdout
                 and not (folder / "out").exists(), done)


def answer_checks(folder: pathlib.Path) -> Iterator[Check]:
    answers = answers_in(folder)
    for name, work in WORKLOADS.items():
        arguments = ["-d", work["format"], "-o", "text", work["xquery"], work["data"]]
        # Only partial results travel: for web-top a row for each path, and otherwise next to nothing.
        most_bytes = 200_000 if name == "web-top" else 1500
        for ranks in (1, 2, 5):
            yield f"{name} on {ranks}", lambda: agrees(folder, ranks, arguments, answers[name], most_bytes)
    yield "top-k travels as k rows", lambda: agrees(folder, 2, [
        "-d", "weblog", "(for $r in $records order by $r/size descending return $r)[position() <= 3]", "web.txt"],
        most_bytes=1500)
    yield "a stream, with line numbers and threads", lambda: agrees(folder, 2, [
        "-d", "sirius", "-j", "2", "$records", "sirius.txt"])
    (folder / "controls.txt").write_bytes(b"a\x1b[0m\nb\r\x07\n")
    (folder / "lines.p").write_text("Precord Pstruct line_t { Prest text; };")
    yield "mpirun's own terminal changes no byte", lambda: agrees(folder, 2, [
        "-d", "lines.p", "-o", "text", "$records", "controls.txt"])


def failure_checks(folder: pathlib.Path) -> Iterator[Check]:
    def query(text: str, *options: str) -> list[str]:
        return [PADX_MPI, "query", "-d", "weblog", "-O", str(folder / "out"), *options, text, "web.txt"]

    count = query("count($records)")
    (folder / "empty").mkdir()
    (folder / "stale").mkdir()
    (folder / "stale/web.txt").write_bytes((folder / "web.txt").read_bytes()[:1000])
    for name, message in (("empty", b"web.txt: No such file"), ("stale", b"web.txt has 1000 bytes, where rank 0 saw")):
        yield f"a rank whose folder is {name}", lambda: fails(
            folder, ["-n", "2", *count, ":", "-n", "1", "-wdir", str(folder / name), *count], 3, message)
    yield "a rank with another query", lambda: fails(
        folder, ["-n", "1", *count, ":", "-n", "1", *query("1")], 3, b"another query")
    yield "a query that cannot be split", lambda: fails(
        folder, ["-n", "3", *query("$records[size > avg($records/size)]")], 2, b"cannot be split among ranks: the records")

    # The rank opens this pipe in the middle of its scan, which lets the shell beside it go on and kill it.
    os.mkfifo(folder / "gate")
    blocked = query("count($records[padx:loc(.)/offset > 900000][unparsed-text('gate')])")
    killer = ["sh", "-c", '(exec 3>gate; kill -9 $$) & exec "$@"', "sh"]
    yield "a rank that dies", lambda: fails(
        folder, ["-n", "1", *blocked, ":", "-n", "1", *killer, *blocked], 128 + 9, b"exited on signal 9")


def main() -> int:
    if SANITIZED or not shutil.which("mpirun") or not os.path.exists(PADX_MPI):
        print("Open MPI does not run under the sanitizers" if SANITIZED else "Open MPI is not installed")
        print("0 passed, 0 failed, 1 skipped")
        return 0
    passed = failed = 0
    with tempfile.TemporaryDirectory() as name:
        subprocess.run([sys.executable, str(TESTS / "bench/make_data.py"), name, "1"], check=True)
        for checks in (answer_checks, failure_checks):
            for title, check in checks(pathlib.Path(name)):
                if check():
                    passed += 1
                else:
                    failed += 1
                    print(f"failed: {title}")
    print(f"{passed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
