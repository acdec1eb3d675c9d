"""Time the questions of workloads.toml beside mawk, gawk and DuckDB, checking every answer."""
import math
import os
import pathlib
import shutil

from chart import bar_chart
from measure import WORKLOADS, answers_in, argument_parser, duckdb_seconds, median_seconds


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--threads", default=f"1,{os.cpu_count()}", help="comma-separated thread counts")
    parser.add_argument("--chart", type=pathlib.Path, metavar="FILE", help="draw the last thread count as SVG")
    args = parser.parse_args()
    answers = answers_in(args.data)
    leads = {threads: [] for threads in args.threads.split(",")}
    rates = {}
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
            rates[name] = {tool: data.stat().st_size / 1e6 / seconds for tool, seconds in ({"padx": ours} | peers).items()}
            row = "".join(f"  {tool} {rate:5.0f} MB/s" for tool, rate in rates[name].items())
            print(f"{name:14} -j {threads}{row}  {found[-1]:5.2f}x the best peer", flush=True)
    for threads, found in leads.items():
        print(f"-j {threads} lead over the best peer: mean {math.prod(found) ** (1 / len(found)):.2f} least {min(found):.2f}")
    if args.chart:
        args.chart.write_text(bar_chart(f"MB/s; padx and DuckDB on {threads} threads", rates))


if __name__ == "__main__":
    main()
