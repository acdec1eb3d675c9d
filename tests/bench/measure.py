"""Timing whole processes, for the benchmarks."""
import argparse
import json
import os
import pathlib
import statistics
import subprocess
import sys
import time
import tomllib
from typing import NamedTuple

ENVIRONMENT = os.environ | {"LC_ALL": "C"}
WORKLOADS = tomllib.loads(pathlib.Path(__file__).with_name("workloads.toml").read_text())

DUCKDB_READERS = {
    "WEB": r"""read_csv('{}', delim=' ', quote='"', escape='\', header=false, auto_detect=false, nullstr='-',
        columns={{client:'varchar', ident:'varchar', usr:'varchar', day:'varchar', zone:'varchar',
        request:'varchar', status:'int', size:'bigint', referer:'varchar', agent:'varchar'}})""",
    "SIRIUS": r"""read_csv('{}', delim=e'\x01', quote='', header=false, skip=1, auto_detect=false,
        columns={{line:'varchar'}})""",
}
DUCKDB_SCRIPT = """
const [sql, threads] = process.argv.slice(1);
(async () => {
  const db = await (await require('@duckdb/node-api').DuckDBInstance.create(':memory:', {threads})).connect();
  const start = performance.now();
  const rows = (await db.runAndReadAll(sql)).getRows();
  console.error((performance.now() - start) / 1000);
  for (const row of rows) console.log(row.join(' '));
})();
"""


class Usage(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=lambda text: pathlib.Path(text).resolve(), metavar="DIR",
                        help="the folder that make_data.py wrote")
    parser.add_argument("--padx", required=True, type=os.path.abspath, help="the program to measure")
    parser.add_argument("--runs", type=int, default=3)
    return parser


def mpirun() -> list[str]:
    """For ranks on this machine alone, which talk over shared memory and loopback."""
    settings = {"plm": "isolated", "pml": "ob1", "btl": "self,vader", "osc": "sm", "oob_tcp_if_include": "lo",
                "btl_vader_single_copy_mechanism": "none"}
    return ["mpirun", "--oversubscribe", "--bind-to", "none", *["--allow-run-as-root"] * (os.geteuid() == 0),
            *[word for setting in settings.items() for word in ("--mca", *setting)]]


def answers_in(folder: pathlib.Path) -> dict[str, list[str]]:
    return json.loads((folder / "answers.json").read_text())


def median_seconds(command: list[str], answer: list[str] | None, runs: int, folder: pathlib.Path | None = None,
                   self_timed: bool = False) -> float:
    """After a first run that warms the caches. Every run must give the answer, if there is one."""
    times = []
    for _ in range(runs + 1):
        start = time.perf_counter()
        done = subprocess.run(command, capture_output=True, text=True, cwd=folder, env=ENVIRONMENT)
        elapsed = time.perf_counter() - start
        if done.returncode or answer not in (None, done.stdout.splitlines()):
            sys.exit(f"{command[0]}: wanted {(answer or [])[:2]}, got {done.stdout[:80]!r} {done.stderr[:200]!r}")
        times.append(float(done.stderr) if self_timed else elapsed)
    return statistics.median(times[1:])


def duckdb_seconds(sql: str, data: pathlib.Path, answer: list[str] | None, threads: str, runs: int) -> float | None:
    """The query's own time, without Node's start-up; None where DuckDB is not installed beside the data."""
    if not (data.parent / "node_modules/@duckdb").is_dir():
        return None
    for name, reader in DUCKDB_READERS.items():
        sql = sql.replace(name, reader.format(data))
    return median_seconds(["node", "-e", DUCKDB_SCRIPT, sql, threads], answer, runs, data.parent, self_timed=True)


def usage_of(command: list[str], piped_file: pathlib.Path | None = None, keeps_output: bool = True) -> Usage:
    """Of one run: its time and its peak resident memory."""
    feeder = subprocess.Popen(["cat", piped_file], stdout=subprocess.PIPE) if piped_file else None
    start = time.perf_counter()
    done = subprocess.run(["time", "-f", "%M", *command], stdin=feeder.stdout if feeder else subprocess.DEVNULL,
                          stdout=subprocess.PIPE if keeps_output else subprocess.DEVNULL, stderr=subprocess.PIPE,
                          text=True, env=ENVIRONMENT)
    elapsed = time.perf_counter() - start
    if feeder:
        feeder.stdout.close()
        feeder.wait()
    if done.returncode:
        sys.exit(f"{' '.join(command)}: {done.stderr[:400]}")
    return Usage(elapsed, int(done.stderr.split()[-1]) / 1024, done.stdout or "")
