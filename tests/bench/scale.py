"""Memory and time as the input grows tenfold: the one-scan questions, then the queries that must spill."""
import pathlib
import shutil

from measure import WORKLOADS, argument_parser, usage_of

FACTOR = 10
BUDGET = "64M"
SPILLING = {
    "order by": "for $r in $records order by $r/events/elt[1]/tstamp return padx:text($r)",
    "group by": "count(for $r in $records group by $n := $r/order_header/order_num return count($r))",
    "self-join": """count(for $a in $records, $b in $records
                          where $a/order_header/order_num = $b/order_header/order_num return $b/events/length)""",
    "reverse": "reverse($records) ! padx:text(.)",
    "sibling": "count($records[preceding-sibling::elt[1]/order_header/stream = 'DUO'])",
}
SORT = ["sort", "-S", BUDGET, "-s", "-t", "|", "-k", "15,15n"]


def enlarged(path: pathlib.Path) -> pathlib.Path:
    """Each copy of an order gets another leading digit, so that order numbers stay distinct."""
    large = path.with_suffix(".large")
    if not large.exists():
        with open(path.with_suffix(".part"), "wb") as out:
            for copy in range(FACTOR):
                with open(path, "rb") as original:
                    if path.stem == "sirius":
                        header = original.readline()
                        out.write(b"" if copy else header)
                        out.writelines(b"%d" % (copy + 1) + line for line in original)
                    else:
                        shutil.copyfileobj(original, out)
        path.with_suffix(".part").rename(large)
    return large


def report(name: str, command: list[str], small: pathlib.Path, piped: bool = False) -> float:
    usages = [usage_of(command, path, False) if piped else usage_of([*command, str(path)], None, False)
              for path in (small, enlarged(small))]
    print(f"{name:18}" + "".join(f"  {usage.seconds:6.2f} s {usage.megabytes:4.0f} MB" for usage in usages)
          + f"  time x{usages[1].seconds / usages[0].seconds:.1f}", flush=True)
    return usages[1].seconds


def main() -> None:
    args = argument_parser(__doc__).parse_args()
    sirius = args.data / "sirius.txt"
    print(f"{'':18}  {sirius.stat().st_size / 1e6:13.0f} MB  {enlarged(sirius).stat().st_size / 1e6:13.0f} MB")
    for name, work in WORKLOADS.items():
        report(name, [args.padx, "query", "-d", work["format"], work["xquery"]], args.data / work["data"])
    seconds = {}
    for name, query in SPILLING.items():
        command = [args.padx, "query", "-d", "sirius", "--memory", BUDGET, query]
        seconds[name] = report(name, command, sirius)
        report(f"{name}, piped", command, sirius, piped=True)
    print(f"order by is {report('GNU sort', SORT, sirius) / seconds['order by']:.2f}x as fast as GNU sort")


if __name__ == "__main__":
    main()
