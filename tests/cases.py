"""Reads and runs cases, from .cases files and from the manual. tests/README.md gives the form."""
import dataclasses
import difflib
import pathlib
import re
import subprocess
import tempfile

from project import ENVIRONMENT, ROOT, SHARED_DATA

HANG_SECONDS = 300


@dataclasses.dataclass
class Command:
    line: int
    text: str
    output: list[str] = dataclasses.field(default_factory=list)
    stderr: list[str] = dataclasses.field(default_factory=list)
    status: int = 0


@dataclasses.dataclass
class Case:
    path: pathlib.Path
    name: str
    files: dict[str, bytes] = dataclasses.field(default_factory=dict)
    needs: list[str] = dataclasses.field(default_factory=list)
    is_unsanitized: bool = False
    commands: list[Command] = dataclasses.field(default_factory=list)

    def missing_data(self) -> list[str]:
        return [need for need in self.needs if not (SHARED_DATA / need).exists()]


def unescape(text: str) -> bytes:
    simple = {b"n": b"\n", b"r": b"\r", b"t": b"\t", b"0": b"\0", b"\\": b"\\"}
    return re.sub(rb"\\(x[0-9a-fA-F]{2}|[nrt0\\])",
                  lambda match: simple.get(match[1]) or bytes([int(match[1][1:], 16)]), text.encode())


def add_transcript_line(case: Case, number: int, line: str) -> None:
    if line.startswith("$ "):
        case.commands.append(Command(number, line[2:]))
    elif case.commands and line.startswith("> ") and not case.commands[-1].output:
        case.commands[-1].text += "\n" + line[2:]
    elif case.commands:
        case.commands[-1].output.append(line)


def read_cases(path: pathlib.Path) -> list[Case]:
    shared = case = Case(path, "")
    cases = []
    open_file = None
    for number, line in enumerate(path.read_text().split("\n"), 1):
        word, _, rest = line.partition(" ")
        if open_file and word not in ("##", "$", "@file", "@bytes", "@needs", "@unsanitized"):
            case.files[open_file] += line.encode() + b"\n"
            continue
        if open_file:
            case.files[open_file] = re.sub(rb"\n+\Z", b"\n", case.files[open_file])
            open_file = None
        if word == "##":
            case = Case(path, rest, dict(shared.files), list(shared.needs), shared.is_unsanitized)
            cases.append(case)
        elif word == "@file":
            open_file = rest
            case.files[rest] = b""
        elif word == "@bytes":
            name, _, text = rest.partition(" ")
            case.files[name] = unescape(text)
        elif word == "@needs":
            case.needs.append(rest)
        elif word == "@unsanitized":
            case.is_unsanitized = True
        elif word == "@stderr":
            case.commands[-1].stderr.append(rest)
        elif word == "@exit":
            case.commands[-1].status = int(rest)
        else:
            add_transcript_line(case, number, line)
    return cases


def read_manual_page(path: pathlib.Path) -> list[Case]:
    case = Case(path, "examples")
    text = path.read_text()
    for block in re.finditer(r"^```(\w*)\n(.*?)^```$", text, re.M | re.S):
        if block[1] == "console":
            for number, line in enumerate(block[2].splitlines(), text.count("\n", 0, block.start()) + 2):
                add_transcript_line(case, number, line)
        elif title := re.match(r"(?:/\*|\(:) ([\w-]+\.\w+) (?:\*/|:\))\n", block[2]):
            case.files[title[1]] = block[2].encode()
    return [case] if case.commands else []


def check_command(command: Command, folder: str, in_manual: bool) -> list[str]:
    try:
        done = subprocess.run(["bash", "-c", command.text], cwd=folder, env=ENVIRONMENT, timeout=HANG_SECONDS,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT if in_manual else subprocess.PIPE)
    except subprocess.TimeoutExpired:
        return ["it hangs"]
    wanted = "\n".join(command.output).rstrip("\n").split("\n")
    got = done.stdout.decode(errors="backslashreplace").rstrip("\n").split("\n")
    faults = list(difflib.unified_diff(wanted, got, "wanted", "got", lineterm=""))[:40]
    if not in_manual:
        stderr = done.stderr.decode(errors="backslashreplace")
        faults += [f"standard error lacks: {text}" for text in command.stderr if text not in stderr]
        if done.returncode != command.status:
            faults.append(f"exit status {done.returncode}, wanted {command.status}")
        if stderr and (faults or not command.stderr):
            faults.append(f"standard error: {stderr[:2000]}")
    return faults


def run_case(case: Case) -> str:
    """Returns what went wrong, or nothing."""
    if not case.commands:
        return "the case has no command"
    in_manual = case.path.suffix == ".md"
    with tempfile.TemporaryDirectory() as folder:
        for name in ("samples", "descriptions") if in_manual else ():
            pathlib.Path(folder, name).symlink_to(ROOT / name)
        for name, content in case.files.items():
            pathlib.Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            pathlib.Path(folder, name).write_bytes(content)
        for command in case.commands:
            if faults := check_command(command, folder, in_manual):
                return "\n".join([f"line {command.line}: $ {command.text}", *faults])
    return ""
