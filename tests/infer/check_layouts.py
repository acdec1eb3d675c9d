"""Writes logs in the manner of many well-known systems, and checks that inference finds the fields put into them.

The examples in a description's comments show what its fields read, so nothing has to be compiled. With --compile
each description is also run, and must agree with its report. With --show it is printed."""
import datetime
import functools
import pathlib
import random
import re
import string
import sys
import tempfile
from collections.abc import Callable

from support import infer, padx, run_checks

LINE_COUNT = 400
WORDS = "cache worker session request disk queue lease index socket timeout retry snapshot replica token".split()
MESSAGES = ["Started {} for {}", "could not open {}: no such {}", "{} closed by peer, {} kept", "Took 12 ms to flush {} (of 3 {})",
            "reloading {}", "Connection from 192.0.2.7 to {} - {} refused", "done", "The {} is full; dropping {} [x=1]"]


def pick(*choices: str) -> Callable[[random.Random], str]:
    return lambda rng: rng.choice(choices)


def number(low: int, high: int) -> Callable[[random.Random], str]:
    return lambda rng: str(rng.randint(low, high))


VALUES: dict[str, Callable[[random.Random], str]] = {
    "message": lambda rng: rng.choice(MESSAGES).format(*rng.sample(WORDS, 2)),
    "level": pick("INFO", "INFO", "WARN", "ERROR", "DEBUG"),
    "lower": pick("info", "notice", "warn", "error"),
    "initial": pick("I", "I", "W", "E"),
    "pid": number(7, 32000), "tid": number(7, 900), "line": number(1, 999), "size": number(0, 99999), "port": number(1024, 65000),
    "status": pick("200", "200", "304", "404", "500"),
    "seconds": lambda rng: f"{rng.randint(0, 3)}.{rng.randint(0, 99):02}1",
    "ip": lambda rng: f"198.51.{rng.randint(0, 255)}.{rng.randint(1, 254)}",
    "host": pick("web-01", "web-02", "db7", "gateway.example.net"),
    "name": pick("auth", "billing", "scheduler", "mailer"),
    "program": pick("cron", "kernel", "sshd", "Photo Agent", "launchd", "sshd(pam)"),
    "exe": pick("browser.exe", "browser.exe *64", "sync.exe"),
    "logger": pick("org.shop.Cart", "org.shop.db.Pool", "net.io.Channel$Reader"),
    "thread": pick("main", "pool-1-thread-3", "http-nio-8080-exec-1", "Server handler 4"),
    "worker": pick("main", "pool-1-thread-3", "exec-1"),
    "file": pick("server.go", "store.go", "main.go"),
    "user": pick("alice", "bob", "carol", "www-data"),
    "method": pick("GET", "GET", "POST"),
    "path": lambda rng: "/" + "/".join(rng.sample(WORDS, rng.randint(1, 3))),
    "node": lambda rng: rng.choice([f"R{rng.randint(0, 63):02}-M{rng.randint(0, 1)}-N{rng.randint(0, 9)}-C:J{rng.randint(2, 17):02}-U11"] * 9 + ["NULL"]),
    "label": pick(*["-"] * 9, "KERNDTLB"),
    "kind": pick("KERNEL", "APP", "DISCOVERY"),
    "state": pick("state_change.unavailable", "start", "temperature", "error"),
    "unit": pick("unix.hw", "action", "node", "switch_module"),
    "flag": pick("1", "1", "0", "-1"),
    "request": lambda rng: rng.choice([f"req-{rng.getrandbits(32):08x} {rng.getrandbits(64):016x} - - -"] * 4 + ["-", "req-1f - - - -"]),
    "rotated": pick("api.log.1.2017-05-16_13:53:08", "compute.log.1.2017-05-16_13:55:31"),
    "stream": pick("stdout", "stderr"),
    "hex": lambda rng: f"{rng.getrandbits(44) + (10 << 44):012x}",
    "target": lambda rng: f"{rng.choice(WORDS)}.example.org:443 {rng.choice(['open through proxy', 'close, 12 bytes sent', 'error : no route'])}",
}

# {t:FORMAT} is the time, with %L for milliseconds. Any other name is a value above, which must come out as a field.
LAYOUTS = [
    "{label} {t:%s} {t:%Y.%m.%d} {node} {t:%Y-%m-%d-%H.%M.%S.%f} RAS {kind} {level} {message}",
    "{size} {host} {unit} {state} {t:%s} {flag} {message}",
    "{t:%b %e %T} {host} {program}[{pid}]: {message}",
    "{rotated} {t:%F %T.%L} {pid} {level} {logger} [{request}] {message}",
    "[{t:%m.%d %T}] {exe} - {target}",
    "- {t:%s} {t:%Y.%m.%d} {host} {t:%b %-d %T} {path} {program}[{pid}]: {message}",
    "{t:%F %T,%L} - {name} - {level} - {message}",
    "{t:%F %T,%L} - {level} - {name} - {message}",
    "{t:%F %T.%L} {level:>5} {pid} --- [{worker:>16}] {logger:<28} : {message}",
    "{t:%T.%L} [{thread}] {level:<5} {logger} - {message}",
    "{t:%F %T.%L} | {level:<8} | {name}:{line} - {message}",
    "{initial}{t:%m%d %T.%f} {pid:>7} {file}:{line}] {message}",
    "{t:%Y/%m/%d %T} [{lower}] {pid}#{tid}: {message}",
    "{t:%Y/%m/%d %T} {file}:{line}: {message}",
    "[{t:%a %b %d %T.%f %Y}] [{name}:{lower}] [pid {pid}:tid {tid}] [client {ip}:{port}] {message}",
    "{t:%F %T.%L} UTC [{pid}] {user} {level}:  {message}",
    "{pid}:M {t:%d %b %Y %T.%L} * {message}",
    "[{t:%FT%T+00:00}] {name}.{level}: {message}",
    "{initial}, [{t:%FT%T.%f} #{pid}] {level:>5} -- {name}: {message}",
    "[{t:%FT%TZ} {level:<5} {logger}] {message}",
    "[{t:%F %T}][{level:<5}][{logger:<24}] {message}",
    "[{t:%T}] [{thread}/{level}]: {message}",
    "{t:%FT%T.%fZ} {stream} F {message}",
    "{t:%FT%T.%LZ}\t{lower}\t{file}:{line}\t{message}",
    "{t:%m-%d %T.%L} {initial}/{name}({pid:>5}): {message}",
    "{t:%d-%b-%Y %T.%L} {level} [{worker}] {logger} {message}",
    "{t:%F %T} {level} {name} {message}",
    "{level} {t:%F %T,%L} {logger} {pid} {tid} {message}",
    "{t:%s.%L} {tid:>6} {ip} {kind} {size} {method} {path} - text/html",
    "{ip} - {user} [{t:%d/%b/%Y:%T +0100}] \"{method} {path} HTTP/1.1\" {status} {size} rt={seconds} ua=\"{thread}\"",
    "[GIN] {t:%Y/%m/%d - %T} | {status} | {seconds:>9}ms | {ip:>15} | {method:<7} \"{path}\"",
    "{t:%FT%TZ} {level} user={user} ip={ip} took={seconds} id={hex}",
    "<{tid}>1 {t:%FT%T.%LZ} {host} {name} {pid} - - {message}",
    "{t:%a, %d %b %Y %T GMT} {name} {level} {message}",
    "{t:%m/%d/%Y %I:%M:%S %p};{level};{name};{message}",
    "{t:%F %T} [{level}] ({file}:{line}) <{user}> {message}",
]


class Moment(datetime.datetime):
    def __format__(self, spec: str) -> str:
        return self.strftime(spec.replace("%L", f"{self.microsecond // 1000:03}").replace("%s", str(int(self.timestamp()))))


def check_layout(layout: str) -> None:
    rng = random.Random(layout)
    names = [name for _, name, _, _ in string.Formatter().parse(layout) if name and name != "t"]
    rows = [{name: VALUES[name](rng) for name in names} for _ in range(LINE_COUNT)]
    with tempfile.TemporaryDirectory() as folder:
        path = pathlib.Path(folder, "log")
        path.write_text("".join(layout.format(t=Moment.fromtimestamp(1684000000 + i * 311.377, datetime.timezone.utc), **row) + "\n"
                                for i, row in enumerate(rows)))
        learned = padx("infer", path)
        if "--show" in sys.argv:
            print(layout, learned.stdout, sep="\n")
        if "--compile" in sys.argv:
            assert len(infer(path, path.parent).clean) == LINE_COUNT, learned.stdout
    assert f"{LINE_COUNT} of {LINE_COUNT} " in learned.stderr, learned.stderr + learned.stdout
    assert re.search(r"Pdatetime|Pisotime|Punixtime", learned.stdout), learned.stdout
    shown = {*re.findall(r"/- e\.g\. (.*?)(?:; it is read .*)?$", learned.stdout, re.MULTILINE),
             *(word for words in re.findall(r"/- so far (.*)", learned.stdout) for word in words.split(", "))}
    for name in names:
        example = next(row[name] for row in rows if row[name] != "-")
        assert example in shown or f"{example[:48].strip()}..." in shown, f"no field reads {name}, {example}\n{learned.stdout}"


if __name__ == "__main__":
    sys.exit(run_checks({layout: functools.partial(check_layout, layout) for layout in LAYOUTS}))
