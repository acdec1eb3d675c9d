"""Generated readers, on random descriptions: check_readers.py [FIRST_SEED [COUNT]].

What is written reads back as the same value, and the fast reader agrees with the careful one under
random demands on damaged input. The generated C must compile without a warning under gcc and clang.
"""
import pathlib
import random
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable

sys.path.insert(0, str(pathlib.Path(__file__).parent.parent))
from project import BUILD
from random_layouts import Layout, Maker, TameBinaryMaker, TameMaker, WildMaker

WARNINGS = ["-std=c11", "-D_GNU_SOURCE", "-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Wconversion", "-Werror"]
SETTINGS = ["--blanks=ok", "--charset=latin-1", "--byte-order=big", "--timezone=-0500", "--timezone=Europe/Berlin"]


class Failure(Exception):
    pass


def run(*command: object) -> bytes:
    done = subprocess.run([str(word) for word in command], capture_output=True, timeout=300)
    if done.returncode:
        output = (done.stdout + done.stderr).decode(errors="replace")[:2000]
        raise Failure(f"{' '.join(map(str, command))} gave status {done.returncode}\n{output}")
    return done.stdout


def probe(*arguments: object) -> bytes:
    return run(BUILD / "tests/probe", *arguments)


def compile_description(folder: pathlib.Path, maker: Maker, seed: int, *options: str) -> pathlib.Path:
    (folder / "random.p").write_text("\n".join(maker.declarations) + "\n")
    run(BUILD / "bin/padsc", *options, folder / "random.p", "-o", folder)
    compiler = "clang" if seed % 2 and shutil.which("clang") else "gcc"
    run(compiler, *WARNINGS, "-O1", "-fno-strict-aliasing", "-shared", "-fPIC", "-I", BUILD / "include/padx", folder / "random.c",
        "-o", folder / "random.so")
    return folder / "random.so"


def check_round_trip(folder: pathlib.Path, seed: int, is_binary: bool = False) -> None:
    def framed(data: bytes) -> bytes:
        return (len(data) + 4).to_bytes(2, "big") + b"\0\0" + data if is_binary else data + b"\n"

    maker = (TameBinaryMaker if is_binary else TameMaker)(random.Random(seed), is_binary)
    maker.declarations += ["#pragma pads records rdw", "#pragma pads charset ebcdic"] * is_binary
    body = maker.struct(0)
    maker.declarations.append(f"Precord Ptypedef {body.use} line_t;")
    library = compile_description(folder, maker, seed)
    samples = [body.sample() for _ in range(100)]
    (folder / "made").write_bytes(b"".join(framed(data) for data, _ in samples))
    (folder / "written").write_bytes(probe(library, folder / "made", "rewrite"))
    for name in "made", "written":
        if probe(library, folder / name, "show").decode() != f"[{' '.join(shown for _, shown in samples)}]\n":
            raise Failure(f"{folder / name} does not read as the values that it was made from")


def damaged(rng: random.Random, data: bytes) -> bytes:
    at = rng.randrange(len(data) + 1)
    junk = rng.choice([bytes([rng.choice(b',;| "\\/-.09ax\0\r\xff')]), rng.randbytes(1), data[rng.randrange(at + 1):][:3]])
    return rng.choice([data[:at] + junk + data[at:], data[:at] + junk + data[at + 1:], data[:at] + data[at + 1:], data[:at]])


def choice_of(maker: WildMaker, bodies: list[Layout], mark: str) -> Layout:
    """One element type that picks one of the bodies by its first byte, so that they share a compilation."""
    arms = "".join(f"Pcase '{index}': {body.use} {maker.name('b')}; " for index, body in enumerate(bodies))
    switch = maker.declare(f"Punion NAME(:int kind:) {{ Pswitch (kind) {{ {arms}}} }};", bodies[0].sample)

    def sample() -> tuple[bytes, str]:
        index = maker.rng.randrange(len(bodies))
        return str(index).encode() + bodies[index].sample()[0] + (b"\n" if mark else b""), ""

    return maker.declare(f"{mark}Pstruct NAME {{ Pb_uint8 kind; {switch.use}(:kind:) body; }};", sample)


def group_of_lines(maker: WildMaker) -> Layout:
    head, item = maker.struct(2, ",", "Precord "), maker.struct(1, ",", "Precord ")
    rest = maker.rng.choice([f"{item.use}[] items : Plongest", f"{item.use}[:2] items", f"Popt {item.use} item", f"{item.use}[] items"])
    return maker.declare(f"Pstruct NAME {{ {head.use} head; {rest}; }};",
                         lambda: (b"".join(part.sample()[0] for part in [head] + [item] * maker.rng.randrange(3)), ""))


def check_agreement(folder: pathlib.Path, seed: int, records: str, is_binary: bool, spans_lines: bool = False) -> None:
    rng = random.Random(seed)
    maker = WildMaker(rng, is_binary)
    maker.declarations.append(f"#pragma pads records {records}")
    bodies = [group_of_lines(maker) if spans_lines else maker.struct(index % 3, ",") for index in range(5)]
    element = choice_of(maker, bodies, "" if spans_lines or records == "none" else "Precord ")
    maker.declarations.append(f"Psource Parray source_t {{ {element.use}[]; }};")
    library = compile_description(folder, maker, seed, "--lean")
    for index in range(6):
        pieces = [element.sample()[0] for _ in range(120)]
        (folder / "input").write_bytes(b"".join(damaged(rng, piece) if rng.random() < 0.1 * index else piece for piece in pieces))
        settings = rng.sample(SETTINGS + ["--charset=ebcdic"] * is_binary, index // 2)
        report = probe(*settings, library, folder / "input", "agree", seed + index, 30)
        if len(sys.argv) > 1 and index == 0:
            print(seed, records, report.decode().strip(), flush=True)


CHECKS: list[Callable[[pathlib.Path, int], None]] = [
    check_round_trip,
    lambda folder, seed: check_round_trip(folder, seed, is_binary=True),
    lambda folder, seed: check_agreement(folder, seed, "lines", is_binary=False),
    lambda folder, seed: check_agreement(folder, seed, "none", is_binary=True),
    lambda folder, seed: check_agreement(folder, seed, "lines", is_binary=False, spans_lines=True),
    lambda folder, seed: check_agreement(folder, seed, "lines", is_binary=True),
    lambda folder, seed: check_agreement(folder, seed, "lines", is_binary=False),
    lambda folder, seed: check_agreement(folder, seed, "none", is_binary=False),
]


def main() -> int:
    first = int(sys.argv[1]) if len(sys.argv) > 1 else 0
    count = int(sys.argv[2]) if len(sys.argv) > 2 else 5
    failed = 0
    for seed in range(first, first + count):
        folder = pathlib.Path(tempfile.mkdtemp(prefix=f"readers-{seed}-"))
        try:
            CHECKS[seed % len(CHECKS)](folder, seed)
            shutil.rmtree(folder)
        except Failure as failure:
            print(f"seed {seed}: {failure}", flush=True)
            failed += 1
    print(f"{count - failed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
