"""Summing one field of NetFlow and of COBOL files on one thread, beside `cat`. The target is a third of its rate."""
import pathlib
import random
import struct
import subprocess
from collections.abc import Callable
from decimal import Decimal

from measure import argument_parser, median_seconds

FILE_BYTES = 512 * 10 ** 6
DISTINCT_BYTES = 4 * 10 ** 6
COPYBOOK = pathlib.Path(__file__).with_name("policies.cob")

Made = tuple[bytes, int]


def datagram(rng: random.Random) -> Made:
    octets = [rng.randrange(40, 10 ** 6) for _ in range(rng.randint(20, 30))]
    flows = b"".join(rng.randbytes(20) + struct.pack(">I", count) + rng.randbytes(24) for count in octets)
    return struct.pack(">HH", 5, len(octets)) + rng.randbytes(20) + flows, sum(octets)


def packed(value: int, digits: int) -> bytes:
    return bytes.fromhex(f"{abs(value):0{digits}}{'d' if value < 0 else 'c'}")


def policy(rng: random.Random) -> Made:
    cents = rng.randrange(-10 ** 4, 10 ** 7)
    head = f"{rng.randrange(10 ** 10):010}{f'HOLDER {rng.randrange(10 ** 6)}':30}{f'{rng.randrange(999)} HIGH STREET':40}20210301"
    claims = b"".join(rng.choice(["FIRE", "AUTO"]).encode("cp037") + packed(rng.randrange(10 ** 7), 9) for _ in range(6))
    return head.encode("cp037") + packed(cents, 9) + claims + packed(cents * 12, 11) + b"\x40" * 7, cents


def with_descriptor(rng: random.Random) -> Made:
    record, cents = policy(rng)
    return struct.pack(">HH", len(record) + 4, 0) + record, cents


def write_file(path: pathlib.Path, make: Callable[[random.Random], Made]) -> int:
    """Returns the sum, tallied on the way."""
    rng, part, total = random.Random(1), bytearray(), 0
    while len(part) < DISTINCT_BYTES:
        record, value = make(rng)
        part += record
        total += value
    with open(path, "wb") as out:
        out.writelines([part] * (FILE_BYTES // DISTINCT_BYTES))
    return total * (FILE_BYTES // DISTINCT_BYTES)


def main() -> None:
    args = argument_parser(__doc__).parse_args()
    data, description = args.data / "binary.dat", args.data / "policies.p"
    description.write_bytes(subprocess.run([args.padx, "copybook", COPYBOOK], stdout=subprocess.PIPE, check=True).stdout)
    for title, make, scale, options in (
        ("NetFlow", datagram, 0, ["-d", "netflow5", "sum($records/flows/elt/octets)"]),
        ("COBOL, fixed", policy, 2, ["-d", str(description), "sum($records/PREMIUM)"]),
        ("COBOL, RDW", with_descriptor, 2, ["-d", str(description), "--records", "rdw", "sum($records/PREMIUM)"]),
    ):
        answer = f"{Decimal(write_file(data, make)).scaleb(-scale).normalize():f}"
        ours = median_seconds([args.padx, "query", "-j", "1", *options, str(data)], [answer], args.runs)
        cat = median_seconds(["sh", "-c", 'exec cat "$0" >/dev/null', str(data)], [], args.runs)
        megabytes = data.stat().st_size / 1e6
        print(f"{title}: {megabytes / ours:.0f} MB/s, cat {megabytes / cat:.0f} MB/s, {cat / ours:.2f} of its rate", flush=True)
    data.unlink()


if __name__ == "__main__":
    main()
