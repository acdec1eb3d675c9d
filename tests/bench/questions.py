"""Time the questions of workloads.toml beside mawk, gawk and DuckDB, checking every answer."""
import math
import os
import shutil

from measure import WORKLOADS, answers_in, argument_parser, duckdb_seconds, median_seconds


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--threads", default=f"1,{os.cpu_count()}", help="comma-separated thread counts")
    args = parser.parse_args()
    answers = answers_in(args.data)
    leads = {threads: [] for threads in args.threads.split(",")}
    for name, work in WORKLOADS.items():
        data, answer = args.data / work["data"], answers[name]
        awks = {awk: median_seconds([awk, work["awk"], str(data)], answer, args.runs)
                for awk in ("mawk", "gawk") if shutil.which(awk)}
        for threads, found in leads.items():
            query = [args.padx, "query", "-d", work["format"], "-j", threads, "-o", "text", work["xquery"], str(data)]
            ours = median_seconds(query, answer, args.runs)
            duckdb = duckdb_seconds(work["sql"], data, answer, threads, args.runs)
            peers = awks | ({"duckdb": duckdb} if duckdb else {})
            found.append(min(peers.values()) / ours)
            rates = "".join(f"  {tool} {data.stat().st_size / 1e6 / seconds:5.0f} MB/s"
                            for tool, seconds in ({"padx": ours} | peers).items())
            print(f"{name:14} -j {threads}{rates}  {found[-1]:5.2f}x the best peer", flush=True)
    for threads, found in leads.items():
        print(f"-j {threads} lead over the best peer: mean {math.prod(found) ** (1 / len(found)):.2f} least {min(found):.2f}")


if __name__ == "__main__":
    main()
