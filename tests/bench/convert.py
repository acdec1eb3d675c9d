"""Converting the web log to JSON Lines and CSV, beside DuckDB's COPY. Both write a file and use all cores."""
import os

from measure import argument_parser, duckdb_seconds, median_seconds


def main() -> None:
    args = argument_parser(__doc__).parse_args()
    data, out = args.data / "web.txt", args.data / "converted"
    for kind in ("json", "csv"):
        ours = median_seconds([args.padx, "query", "-d", "weblog", "-o", kind, "-O", str(out), "$records", str(data)], [], args.runs)
        duckdb = duckdb_seconds(f"copy (from WEB) to '{out}' (format {kind})", data, None, str(os.cpu_count()), args.runs)
        peer = f", {duckdb / ours:.2f}x DuckDB" if duckdb else ""
        print(f"to {kind}: {data.stat().st_size / 1e6 / ours:.0f} MB/s{peer}", flush=True)
    out.unlink()


if __name__ == "__main__":
    main()
