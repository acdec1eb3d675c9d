"""Time two ranks of padx-mpi beside two threads of padx, and count the bytes that the second rank sends."""
import os
import re
import subprocess
import sys

from measure import ENVIRONMENT, WORKLOADS, answers_in, argument_parser, median_seconds, mpirun

# Beside the questions: results that grow with the input, which go to -O /dev/null.
STREAMS = {
    "web-failures": ["-o", "json", "$records[status >= 500]"],
    "web-to-json": ["-o", "json", "$records"],
    "web-to-csv": ["-o", "csv", "$records"],
    "web-sorted": ["for $r in $records order by $r/size return string($r/request/path)"],
}


def bytes_sent(command: list[str]) -> int:
    done = subprocess.run(command, capture_output=True, text=True, env=ENVIRONMENT | {"PADX_MPI_TRAFFIC": "1"})
    sent = re.search(r"rank 1 sent (\d+) bytes", done.stderr)
    if not sent:
        sys.exit(f"{' '.join(command)}: {done.stderr[:400]}")
    return int(sent[1])


def main() -> None:
    args = argument_parser(__doc__).parse_args()
    if not os.path.exists(f"{args.padx}-mpi"):
        print("Open MPI is not installed, so there is no padx-mpi to measure.")
        return
    ranks = [*mpirun(), "-n", "2", f"{args.padx}-mpi", "query", "-j", "1"]
    threads = [args.padx, "query", "-j", "2"]
    start_up = median_seconds([*ranks, "-d", "weblog", "1", str(args.data / "web.txt")], ["1"], args.runs)
    print(f"starting and ending two ranks takes {start_up:.3f} s")

    answers = answers_in(args.data)
    jobs = {name: ["-d", work["format"], "-o", "text", work["xquery"], str(args.data / work["data"])]
            for name, work in WORKLOADS.items()}
    jobs |= {name: ["-d", "weblog", "-O", os.devnull, *words, str(args.data / "web.txt")]
             for name, words in STREAMS.items()}
    for name, job in jobs.items():
        by_threads = median_seconds(threads + job, answers.get(name), args.runs)
        by_ranks = median_seconds(ranks + job, answers.get(name), args.runs)
        print(f"{name:14} 2 threads {by_threads:6.3f} s  2 ranks {by_ranks:6.3f} s  "
              f"{(by_ranks - start_up) / by_threads:5.2f}x without the start  "
              f"rank 1 sent {bytes_sent(ranks + job):>11,} bytes", flush=True)


if __name__ == "__main__":
    main()
