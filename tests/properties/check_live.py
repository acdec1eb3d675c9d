"""What cannot be seen from a finished run: terminals, signals and files that are still being written.

Each check waits for an event, never for a time. The alarm only ends one that would hang.
"""
import os
import pty
import signal
import subprocess
import tempfile
from pathlib import Path

import project

PADX = str(project.BUILD / "bin/padx")
LINE = b'10.0.0.1 - - [03/Oct/2021:09:58:12 +0000] "GET / HTTP/1.1" 200 5 "-" "%s"\n'
ENVIRONMENT = {name: value for name, value in project.ENVIRONMENT.items() if name != "NO_COLOR"} | {"TERM": "xterm"}


def on_terminal(arguments, data=b"", **environment):
    screen, terminal = pty.openpty()
    with subprocess.Popen([PADX, *arguments], stdin=subprocess.PIPE, stdout=terminal, stderr=subprocess.STDOUT,
                          env=ENVIRONMENT | environment) as run:
        os.close(terminal)
        if data:
            run.stdin.write(data)
        run.stdin.close()
        return read_screen(screen)


def read_screen(screen, until=None):
    shown = b""
    try:
        while not (until and until in shown) and (more := os.read(screen, 4096)):
            shown += more
    except OSError:  # The other side has closed.
        pass
    return shown


def control_characters_never_reach_a_terminal():
    data = LINE % "a\x1b]0;title\x07\x9bb".encode()
    for output in ("xml", "text", "json", "csv", "tsv", "table", "raw"):
        shown = on_terminal(["query", "-d", "weblog", "-o", output, "$records"], data, NO_COLOR="1")
        assert b"title" in shown and b"title\x07" not in shown and b"\x1b]" not in shown and b"\xc2\x9b" not in shown, shown


def colour_is_only_for_a_terminal_that_wants_it():
    for arguments in (["query", "-d", "weblog", "-o", "table", "1"], ["qeury"]):
        assert b"\x1b[1" in on_terminal(arguments)
        assert b"\x1b[1" not in on_terminal(arguments, NO_COLOR="1") + on_terminal(arguments, TERM="dumb")
        piped = subprocess.run([PADX, *arguments], input=b"", capture_output=True, env=ENVIRONMENT)
        assert b"\x1b" not in piped.stdout + piped.stderr


def progress_is_shown_and_then_erased():
    screen, terminal = pty.openpty()
    with subprocess.Popen([PADX, "query", "-d", "weblog", "count($records)"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, stderr=terminal, env=ENVIRONMENT) as run:
        os.close(terminal)
        run.stdin.write(LINE % b"x" * 3000)
        run.stdin.flush()
        assert b"0.2 MB read" in read_screen(screen, until=b"0.2 MB read")
        assert run.communicate()[0] == b"3000\n"
        assert read_screen(screen).endswith(b"\r\x1b[K")


def an_interrupted_run_leaves_the_old_file_and_no_other():
    for number in (signal.SIGINT, signal.SIGTERM):
        Path("out").write_text("old")
        with subprocess.Popen([PADX, "query", "-d", "weblog", "-o", "csv", "-O", "out", "$records"], stdin=subprocess.PIPE,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as run:
            run.stdin.write(LINE % b"x" * 40000)  # More than the pipe holds, so the run has begun.
            run.stdin.flush()
            run.send_signal(number)
            assert run.wait() == -number
        assert os.listdir() == ["out"] and Path("out").read_text() == "old"


def following_crosses_rotation_and_truncation():
    def append(name, data):
        with open(name, "ab") as file:
            file.write(data)

    for options in ([], ["--no-optimize"]):
        Path("old.csv").write_bytes(b"n,word\n0,earlier\n")
        Path("log.csv").write_bytes(b"n,word\n1,first\n2,ha")
        run = subprocess.Popen([PADX, "query", "-d", "csv", "--follow", "-o", "csv", *options,
                                "for $r in $records return $r/word", "old.csv", "log.csv"], stdout=subprocess.PIPE)
        try:
            def expect(*lines):
                for line in lines:
                    assert (got := run.stdout.readline()) == line + b"\n", got

            expect(b"word", b"earlier", b"first")
            append("log.csv", b"lf\n")
            expect(b"half")
            os.rename("log.csv", "log.csv.1")
            append("log.csv.1", b"3,unfinished")
            Path("log.csv").write_bytes(b"\xef\xbb\xbfword,n\nrotated,4\n")
            expect(b"unfinished", b"rotated")
            Path("log.csv").write_bytes(b"n,word\n5,truncated and longer than before\n")
            expect(b"truncated and longer than before")
        finally:
            run.kill()
            run.communicate()


def give_up(*_):
    raise TimeoutError


def main():
    checks = [an_interrupted_run_leaves_the_old_file_and_no_other, following_crosses_rotation_and_truncation]
    terminal_checks = [control_characters_never_reach_a_terminal, colour_is_only_for_a_terminal_that_wants_it,
                       progress_is_shown_and_then_erased]
    skipped = 0
    try:
        for descriptor in pty.openpty():
            os.close(descriptor)
        checks += terminal_checks
    except OSError as problem:
        skipped = len(terminal_checks)
        print(f"no pseudo-terminal: {problem}")
    signal.signal(signal.SIGALRM, give_up)
    failed = 0
    for check in checks:
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            signal.alarm(120)
            try:
                check()
            except (AssertionError, TimeoutError) as problem:
                failed += 1
                print(f"FAIL {check.__name__}: {problem!r}")
    print(f"{len(checks) - failed} passed, {failed} failed, {skipped} skipped")
    return bool(failed)


if __name__ == "__main__":
    raise SystemExit(main())
