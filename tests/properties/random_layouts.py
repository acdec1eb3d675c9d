"""Random descriptions, each with a way to make input that follows it.

A tame layout is unambiguous, and its samples say what they will show as. A wild one may use any construct
in any way, so its samples only tend to be clean.
"""
import calendar
import dataclasses
import decimal
import random
import re
import time
from collections.abc import Callable

Sample = tuple[bytes, str]
Sampler = Callable[[], Sample]

REGEXES = {
    "[a-z]+": ["a", "xyz"], "[a-c]*": ["", "abc"], "[0-9]{2,3}": ["12", "345"], "a|ab|abc": ["a", "abc"],
    "[a-z]+[0-9]*": ["q", "ab12"], r"-?\\d+(\\.\\d+)?": ["-1", "2.50"], "(ab)*a?": ["", "aba", "abab"],
    r"([^,\\\\]|\\\\.)*": ["a", "a\\,b", ""], "[a-z]+(?=[,;|])": ["ab"], "(?!no)[a-z]+": ["yes", "no"],
    "x+|$": ["xx", ""], ".*": ["a,b"], "[a-z]*[m-z]": ["am", "zz"], " ?": ["", " "], "^[0-9]+:.|b": ["b"],
    "(a|b)+c{0,2}|[0-9]$": ["abc", "bacc", "7"], "[^;|]+": ["a b", "long" * 20], r"\\w+ +\\w": ["a  b"],
    "a*( |(?=a))": ["aa", "a "], "(:[0-9]+)?( +-| *:)(x|(?=[,;|]|$))": [":1 -x", " :", ":2:"],
    "(?=[ab])[a-c]*[bc]": ["abc", "aa", "cb"], "x *(- (?=[a-z]+[0-9]?))?": ["x  - a", "x- ", "x"], "[ x]+": ["x", " x  x"],
}
STOPS = {"[,;]": ",", " +": " ", r"\\||$": "|", "::": "::", "$": "", ";[0-9]*": ";", "(, |;)+": ", "}
TIME_FORMATS = ["%d/%b/%Y:%H:%M:%S %z", "%Y-%m-%d %T", "%y%m%d", "%FT%T.%f%z", "%H:%M", "%b %d %Y", "%s", "%b %e %T",
                "%a %b %d %T %Y", "%m-%d %T.%L", "%e/%m"]
DELIMITERS = [",", ";", "|", " ", ",", "|", "::", '"', ", ", "] [", "-", "=>longer than 8<="]


@dataclasses.dataclass
class Layout:
    use: str
    sample: Sampler
    is_small_number: bool = False


def quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def plain(text: str, shown: str | None = None) -> Sample:
    return text.encode("latin-1"), text if shown is None else shown


class Maker:
    def __init__(self, rng: random.Random, is_binary: bool = False) -> None:
        self.rng = rng
        self.is_binary = is_binary
        self.declarations: list[str] = []
        self.name_count = 0

    def name(self, stem: str) -> str:
        self.name_count += 1
        return f"{stem}{self.name_count}"

    def declare(self, template: str, sample: Sampler, arguments: str = "") -> Layout:
        name = self.name("t")
        self.declarations.append(template.replace("NAME", name))
        return Layout(name + arguments, sample)

    def word(self) -> str:
        return "".join(self.rng.choices("abcxyz", k=self.rng.choice([1, 2, 5, 40, 70])))

    def number(self, low: int, high: int) -> int:
        near = self.rng.randrange(10 ** self.rng.randrange(1, 20)) * self.rng.choice([1, 1, -1])
        return self.rng.choice([low, high, *[max(low, min(high, near))] * 6])

    def integer(self) -> Layout:
        bits, is_signed = self.rng.choice([8, 16, 32, 64]), self.rng.random() < 0.4
        low, high = (-2 ** (bits - 1), 2 ** (bits - 1) - 1) if is_signed else (0, 2 ** bits - 1)
        name = f"{'' if is_signed else 'u'}int{bits}"
        width, size = self.rng.randrange(2, 8), self.rng.randint(1, bits // 8)

        def text() -> Sample:
            return plain(str(self.number(low, high)))

        def fixed() -> Sample:
            value = self.number(max(low, 1 - 10 ** (width - 1)), min(high, 10 ** width - 1))
            return plain(f"{value:0{width}}", str(value))

        def binary() -> Sample:
            data = self.rng.randbytes(size)
            return data, str(int.from_bytes(data, "big", signed=is_signed))

        if self.is_binary:
            return Layout(f"Psbh_{name}(:{size}:)", binary)
        return Layout(f"P{name}", text) if self.rng.random() < 0.7 else Layout(f"P{name}_FW(:{width}:)", fixed)

    def string(self, stop: str) -> Layout:
        def bare() -> Sample:
            word = self.word()
            return plain(word, f"'{word}'")

        def escaped(escape: str) -> Sample:
            word = self.word() + self.rng.choice(["", "", '"', stop])
            return plain('"' + word.replace('"', escape + '"') + '"', f"'{word}'")

        character = f"'{stop[0]}'"
        return self.rng.choice([
            Layout(f"Pstring(:{character}:)", bare), Layout(f"Pfield(:{character}:)", bare),
            Layout('Pstring_ME(:"/[a-z]+/":)', bare), Layout("Pquoted(:'\"', '\\\\':)", lambda: escaped("\\")),
            Layout(f"Pcsv(:{character}:)", lambda: self.rng.choice([bare(), escaped('"')]))])

    def instant(self) -> time.struct_time:
        return time.gmtime(self.rng.choice([951782400, 1609459200 + self.rng.randrange(-300000, 300000), self.rng.randrange(4 * 10 ** 9)]))


class TameMaker(Maker):
    """Whatever stands at one depth is followed by that depth's own delimiter."""

    def leaf(self, stop: str) -> Layout:
        def seconds() -> Sample:
            instant = self.instant()
            return plain(str(calendar.timegm(instant)), time.strftime("%Y-%m-%dT%H:%M:%SZ", instant))

        def address() -> Sample:
            return plain(".".join(str(self.rng.randrange(256)) for _ in range(4)))

        def half() -> Sample:
            return plain(f"{self.rng.randrange(-999, 999)}.5")

        return self.rng.choice([self.integer(), self.integer(), self.string(stop), Layout("Punixtime", seconds),
                                Layout("Pip", address), Layout("Pfloat64", half), Layout("Pdecimal", half)])

    def layout(self, depth: int) -> Layout:
        kinds = [self.struct, self.union, self.array, self.enum]
        return self.rng.choice(kinds)(depth) if depth < 3 and self.rng.random() < 0.6 else self.leaf(",;|:"[depth])

    def struct(self, depth: int) -> Layout:
        stop = ",;|:"[depth + 1]
        fields = [(self.name("f"), self.layout(depth + 1)) for _ in range(self.rng.randint(1, 4))]
        optional = self.name("f")

        def sample() -> Sample:
            parts = [(name, *field.sample()) for name, field in fields]
            parts.append((optional, *self.rng.choice([plain("", "-"), plain("7")])))
            return (b"".join(data + stop.encode() for _, data, _ in parts),
                    "{" + " ".join(f"{name}={shown}" for name, _, shown in parts) + "}")

        members = "".join(f"{field.use} {name}; '{stop}'; " for name, field in fields)
        return self.declare(f"Pstruct NAME {{ {members}Popt Puint8 {optional}; '{stop}'; }};", sample)

    def union(self, depth: int) -> Layout:
        branches = [(self.name("b"), str(index), self.struct(depth)) for index in range(2)]
        marked = [self.declare(f"Pstruct NAME {{ '{mark}'; {body.use} body; }};", body.sample) for _, mark, body in branches]
        literal = self.name("b")

        def sample() -> Sample:
            name, mark, body = self.rng.choice(branches)
            data, shown = body.sample()
            return self.rng.choice([(mark.encode() + data, f"<{name}={{body={shown}}}>"), plain("~", f"<{literal}>")])

        members = "".join(f"{layout.use} {branch[0]}; " for layout, branch in zip(marked, branches))
        return self.declare(f"Punion NAME {{ {members}{literal} Pfrom('~'); }};", sample)

    def array(self, depth: int) -> Layout:
        element, count = self.struct(depth), self.rng.choice([None, 0, 2])

        def sample() -> Sample:
            parts = [element.sample() for _ in range(self.rng.choice([1, 2, 9]) if count is None else count)]
            return b"^".join(data for data, _ in parts), "[" + " ".join(shown for _, shown in parts) + "]"

        size = "[] : Psep('^') && Pterm(Pnosep)" if count is None else f"[{count}] : Psep('^')"
        return self.declare(f"Parray NAME {{ {element.use}{size}; }};", sample)

    def enum(self, _depth: int) -> Layout:
        names = [self.name("e") + "_" for _ in range(3)]
        return self.declare(f"Penum NAME {{ {', '.join(names)} }};", lambda: plain(self.rng.choice(names)))


class TameBinaryMaker(Maker):
    """Every value has a known size, so nothing stands between them."""

    def cobol_number(self) -> Layout:
        digits = self.rng.randint(1, 38)
        scale = self.rng.randint(0, digits)

        def packed(text: str, is_negative: bool) -> bytes:
            return bytes.fromhex("0" * (1 - digits % 2) + text + "cd"[is_negative])

        def zoned(text: str, is_negative: bool) -> bytes:
            return (text[:-1] + ("{ABCDEFGHI", "}JKLMNOPQR")[is_negative][int(text[-1])]).encode("cp037")

        def separate(text: str, is_negative: bool) -> bytes:
            return ("+-"[is_negative] + text).encode("cp037")

        def comp(text: str, is_negative: bool) -> bytes:
            return int("+-"[is_negative] + text).to_bytes(16, "big", signed=True)

        name, size, encode = self.rng.choice([("Ppacked", digits, packed), ("Pzoned", digits, zoned),
                                              ("Pzoned_leading_separate", digits, separate), ("Pcomp", 16, comp)])

        def sample() -> Sample:
            value = self.number(1 - 10 ** digits, 10 ** digits - 1)
            shown = decimal.Decimal(f"{value}e-{scale}").normalize(decimal.Context(prec=38))
            return encode(f"{abs(value):0{digits}}", value < 0), f"{shown:f}"

        return Layout(f"{name}(:{size}, {scale}:)", sample)

    def text(self) -> Layout:
        def sample() -> Sample:
            word = self.word()[:6]
            return word.ljust(6).encode("cp037"), f"'{word}'"

        return Layout("Ppadded(:6:)", sample)

    def counted(self, depth: int) -> Layout:
        element = self.struct(depth + 1)

        def sample() -> Sample:
            parts = [element.sample() for _ in range(self.rng.randrange(4))]
            return (bytes([len(parts)]) + b"".join(data for data, _ in parts),
                    f"{{n={len(parts)} items=[{' '.join(shown for _, shown in parts)}]}}")

        return self.declare(f"Pstruct NAME {{ Pb_uint8 n; {element.use}[n] items; }};", sample)

    def struct(self, depth: int) -> Layout:
        kinds = [self.integer, self.cobol_number, self.cobol_number, self.text] + [lambda: self.counted(depth)] * (depth < 2)
        fields = [(self.name("f"), self.rng.choice(kinds)()) for _ in range(self.rng.randint(1, 4) + 6 * (depth == 0))]

        def sample() -> Sample:
            parts = [(name, *field.sample()) for name, field in fields]
            return b"".join(data for _, data, _ in parts), "{" + " ".join(f"{name}={shown}" for name, _, shown in parts) + "}"

        return self.declare(f"Pstruct NAME {{ {''.join(f'{field.use} {name}; ' for name, field in fields)}}};", sample)


class WildMaker(Maker):
    def one_of(self, use: str, texts: list[str]) -> Layout:
        return Layout(use, lambda: plain(self.rng.choice(texts)))

    def small_number(self) -> Layout:
        layout = self.one_of("Pb_uint8", ["\0", "\1", "\2", "\3"]) if self.is_binary else self.one_of("Puint8", list("0123"))
        return dataclasses.replace(layout, is_small_number=True)

    def time(self) -> Layout:
        form = self.rng.choice(TIME_FORMATS)

        def sample(form: str = form) -> Sample:
            zone = self.rng.choice(["+0000", "-0730", "+02:00", "Z", "EST"])
            fraction = self.rng.choice(["5", "123456", "1234567891"])
            return plain(time.strftime(form.replace("%z", zone).replace("%f", fraction).replace("%L", fraction[:3]), self.instant()))

        kind, stop = self.rng.choice(["timestamp", "date", "time"]), self.rng.choice(",|")
        return self.rng.choice([
            Layout(f'Pdatetime(:"{form}":)', sample),
            Layout("Pisotime", lambda: sample(self.rng.choice(["%FT%T%z", "%F %T.%f", "%FT%T.%f%z", "%F"]))),
            Layout("Punixtime", lambda: sample(self.rng.choice(["%s", "%s", "%d/%b/%Y:%T", "%d"]))),
            Layout(f'P{kind}_explicit(:\'{stop}\', "{form}", P_cstr2timezone("UTC"):)', sample),
            Layout(f'P{kind}_explicit_FW(:8, "%Y%m%d", P_cstr2timezone("UTC"):)', lambda: sample("%Y%m%d"))])

    def text_leaf(self, stop: str) -> Layout:
        regex, end = self.rng.choice(list(REGEXES)), self.rng.choice(list(STOPS))
        reals = ["0", "-0.0", "1.5", "-12.25", "3e4", ".5", "7.", "0.1", "123456789.123456", "1234567890.1234567", "inf", " 2"]
        return self.rng.choice([
            self.integer, self.integer, self.small_number, self.time, *[lambda: self.string(stop.replace('"', ","))] * 3,
            lambda: self.one_of(f'Pstring_ME(:"/{regex}/":)', REGEXES[regex]),
            lambda: self.one_of(f'Pstring_ME(:"/{regex}/":)', REGEXES[regex]),
            lambda: self.one_of(f'Pstring_SE(:"/{end}/":)', ["ab", "", "x" * 50]),
            lambda: self.one_of(self.rng.choice(["Pfloat32", "Pfloat64", "Pdecimal"]), reals),
            lambda: self.one_of("Pdecimal_with(:'.', ',':)", ["1,234.5", "12", "-3.25"]),
            lambda: self.one_of(self.rng.choice(["Pfloat64_FW(:4:)", "Pint16_FW(:4:)"]), ["1234", "  12", "-1.5", " -07", "+001", "12  "]),
            lambda: self.one_of(self.rng.choice(["Pip", "Pipaddr"]), ["1.2.3.4", "192.168.100.255", "10.0.0.256", "::1", "1.2.3.4."]),
            lambda: self.one_of("Pzip", ["07932", "07932-1234", "123456789"]),
            lambda: self.one_of(self.rng.choice(["Pword", "Phex", "Prest"]), ["ab12", "f"]),
            lambda: self.one_of(self.rng.choice(["Pstring_FW(:3:)", "Ppadded(:3:)", "Pclipped(:3:)", "Pblank(:3:)"]), ["abc", "a  ", "   ", "\xe9,;"]),
            lambda: self.one_of("Pedited(:\"ZZ9.9-\", '.':)", ["  0.5 ", "123.4-"]),
            lambda: self.one_of("Pchar", list("ab,")),
        ])()

    def binary_leaf(self) -> Layout:
        digits = self.rng.randint(1, 17)

        def packed() -> Sample:
            return bytes.fromhex("0" * (1 - digits % 2) + "".join(self.rng.choices("0123456789", k=digits)) + self.rng.choice("cdfb")), ""

        def zoned() -> Sample:
            text = "".join(self.rng.choices("0123456789", k=digits - 1)) + self.rng.choice("079{}AIJR")
            return text.encode(self.rng.choice(["ascii", "cp037", "cp037"])), ""

        def raw(use: str) -> Layout:
            sizes = re.findall(r"\d+", use)
            size = int(sizes[0]) // 8 if "(" not in use else int(use.split(":")[1].split(",")[0])
            return Layout(use, lambda: (self.rng.randbytes(size), ""))

        sign = self.rng.choice(["", "_unsigned"])
        return self.rng.choice([
            self.integer(), self.small_number(), Layout(f"Ppacked{sign}(:{digits}, 1:)", packed),
            Layout(f"Pzoned{sign}(:{digits}, 0:)", zoned), Layout(f"Pbcd_int64(:{digits}:)", packed),
            Layout(f"Pebc_{self.rng.choice(['int32', 'uint64'])}(:{digits}:)", zoned),
            Layout(f"Pbcd_fpoint64(:{digits}, 2:)", packed),
            *map(raw, self.rng.sample(["Pb_int16", "Pb_uint32", "Pbh_int64", "Pbl_uint16", "Pb_float64", "Pibm_float32",
                                       "Psbl_int32(:3:)", "Psbh_ufpoint16(:2, 1:)", "Pbytes(:5:)", "Ppadded(:4:)",
                                       f"Pcomp{sign}(:8, 2:)", f"Pcomp5{sign}(:2, 0:)", "Pstring_FW(:2:)"], 6))])

    def layout(self, depth: int, stop: str = ",") -> Layout:
        kinds = [self.struct, self.struct, self.union, self.option, self.array, self.array, self.enum, self.typedef,
                 self.rng.choice([self.alternates, self.recursive, self.peek, self.transform])] + [self.overlay] * self.is_binary
        if depth < 3 and self.rng.random() < 0.45:
            return self.rng.choice(kinds)(depth + 1, stop)
        return self.binary_leaf() if self.is_binary and self.rng.random() < 0.95 else self.text_leaf(stop)

    def dependent(self, number: str, depth: int, stop: str) -> tuple[str, Callable[[int], bytes]]:
        """A member, without its name's semicolon, that is shaped by an earlier field."""
        name, inner, other = self.name("f"), self.layout(depth, stop), self.layout(3, stop)
        switch = self.declare(f"Punion NAME(:int k:) {{ Pswitch (k) {{ Pcase 0: Pempty; Pcase 1: {inner.use} {self.name('b')};"
                              f" {self.rng.choice(['Pdefault', 'Pcase 2'])}: {other.use} {self.name('b')}; }} }};", inner.sample)
        return self.rng.choice([
            (f"{inner.use}[{number}] {name}", lambda n: b"".join(inner.sample()[0] for _ in range(n))),
            (f"Pstring_FW(:{number}:) {name}", lambda n: b"x" * n),
            (f"Pcompute Pint32 {name} = {number} * 2 : {name} != 6", lambda n: b""),
            (f"{switch.use}(:{number}:) {name}", lambda n: [b"", inner.sample()[0], other.sample()[0]][min(n, 2)])])

    def struct(self, depth: int, stop: str, mark: str = "") -> Layout:
        usual = "" if self.is_binary else self.rng.choice(DELIMITERS)
        members, writers, numbers = [], [], []
        count = self.rng.randint(1, 8 - 2 * depth)
        for index in range(count):
            after = "" if index == count - 1 else self.rng.choice([usual] * 8 + [self.rng.choice(DELIMITERS), ""])
            name = self.name("f")
            if numbers and self.rng.random() < 0.4:
                source = self.rng.choice(numbers)
                member, write = self.dependent(source, depth, after or stop)
                writers.append(lambda seen, write=write, source=source: write(seen[source][0] & 3))
            elif self.is_binary and self.rng.random() < 0.1:
                member = f"Pbits(:3:) {name}; Pbits(:9:) {self.name('f')}; Pbits(:4:) {self.name('f')}"
                writers.append(lambda seen: self.rng.randbytes(2))
            else:
                field = self.layout(depth, after or stop)
                test = f" : {name} != 3" if field.is_small_number and self.rng.random() < 0.3 else ""
                member = f"{'Pomit ' if self.rng.random() < 0.1 else ''}{field.use} {name}{test}"
                writers.append(lambda seen, field=field, name=name: seen.setdefault(name, field.sample()[0]))
                numbers += [name] * field.is_small_number
            is_regex = after == " " and self.rng.random() < 0.3
            members.append(member + "; " + ('Pre "/ +/"; ' if is_regex else f"{quoted(after)}; " if after else ""))
            writers.append(lambda seen, after=after: after.encode())

        def sample() -> Sample:
            seen: dict[str, bytes] = {}
            return b"".join(write(seen) for write in writers) + (b"\n" if mark else b""), ""

        where = f" Pwhere {{ {numbers[0]} + {numbers[-1]} != 4; }}" if numbers and self.rng.random() < 0.3 else ""
        return self.declare(f"{mark}Pstruct NAME {{ {''.join(members)}}}{where};", sample)

    def alternates(self, depth: int, stop: str) -> Layout:
        fields = [self.layout(depth, stop), self.one_of("Pchar", ["a"]), self.layout(3, stop)][:self.rng.randint(2, 3)]
        members = "".join(f"{field.use} {self.name('f')}; " for field in fields)
        return self.declare(f"Palternates NAME {{ {members}}};", fields[0].sample)

    def union(self, depth: int, stop: str) -> Layout:
        branches = [self.layout(depth, stop) for _ in range(self.rng.randint(1, 3))]
        names = [self.name("b") for _ in branches]
        members = "".join(f"{branch.use} {name}{f' : {name} < 2' * branch.is_small_number}; " for branch, name in zip(branches, names))
        last = self.rng.choice(["", "Pempty;", f"{self.name('b')} Pfrom('-');", f"Pcompute Puint8 {self.name('b')} = 9;"])
        samplers = [branch.sample for branch in branches] + [lambda: plain("-" * ("Pfrom" in last))] * bool(last)
        return self.declare(f"{self.rng.choice(['', '', 'Plongest '])}Punion NAME {{ {members}{last} }};", lambda: self.rng.choice(samplers)())

    def option(self, depth: int, stop: str) -> Layout:
        inner = self.integer() if self.rng.random() < 0.4 else self.layout(depth, stop)
        cases = " : Psome v => { v > 0 }" * inner.is_small_number
        filler = self.rng.choice(["", "", "Pblank(:2:)", "Pbytes(:2:)", "Pclipped(:2:)"])
        if filler:
            cases += f" {'|' if cases else ':'} Pelse {filler}"
        return self.declare(f"Popt {inner.use} NAME{cases};",
                            lambda: self.rng.choice([inner.sample(), inner.sample(), plain("  " * bool(filler))]))

    def array(self, depth: int, stop: str) -> Layout:
        separator = self.rng.choice(["", "", "", "/"] if self.is_binary else ["", "/", "/", "/", ",", "|"])
        element = self.small_number() if self.rng.random() < 0.25 else self.layout(depth, separator or stop)
        size, counts = self.rng.choice([("", [0, 1, 3, 40]), ("", [1, 2]), ("2", [2]), ("1:3", [1, 3]), (":2", [0, 2]), ("2:", [2, 5])])
        clauses = [self.rng.choice([f"Psep({quoted(separator)})"] * 5 + [f'Psep(Pre "/[{separator}]?/")'])] * bool(separator)
        ends = ["", "Pterm(Peor)", *[f"Pterm({quoted(stop)})"] * 3 * (stop[0] != separator), *["Pterm(Pnosep)"] * 3 * bool(separator)]
        tests = ["Plast(elt == 0)", "Pended(elt == 3)", "Pended(elt == 3 && (consume = 1))", "Pomit(elt == 1)"] * element.is_small_number
        clauses += filter(None, [self.rng.choice(ends), self.rng.choice(["", "", "", "Plongest", "Plongest", "Plast(length == 2)", *tests])])
        wheres = ["", "", "", " Pwhere { length != 2; }", *[" Pwhere { Pforall(i Pin [0..length-2] : elts[i] <= elts[i+1]); }"] * 2 * element.is_small_number]

        def sample() -> Sample:
            return separator.encode().join(element.sample()[0] for _ in range(min(self.rng.choice(counts), 40 if depth > 1 else 4))), ""

        body = f"{element.use}[{size}]{' : ' * bool(clauses)}{' && '.join(clauses)};"
        return self.declare(f"Parray NAME {{ {body} }}{self.rng.choice(wheres)};", sample)

    def enum(self, _depth: int, _stop: str) -> Layout:
        if self.is_binary or self.rng.random() < 0.2:
            number = self.small_number()
            return self.declare(f"Penum NAME Pfrom({number.use}) {{ {', '.join(self.name('e') for _ in range(3))} }};", number.sample)
        spellings = self.rng.sample(["GET", "GETALL", "a", "a,b", "12", ""], 3)
        items = ", ".join(f"{self.name('e')} Pfrom({quoted(spelling)})" for spelling in spellings)
        return self.declare(f"Penum NAME {{ {items} }};", lambda: plain(self.rng.choice(spellings)))

    def typedef(self, depth: int, stop: str) -> Layout:
        inner = self.rng.choice([self.small_number(), self.layout(depth, stop)])
        layout = self.declare(f"Ptypedef {inner.use} NAME{' : NAME v => { v != 2 }' * inner.is_small_number};", inner.sample)
        return dataclasses.replace(layout, is_small_number=inner.is_small_number)

    def peek(self, _depth: int, _stop: str) -> Layout:
        return self.declare(f"Ptry NAME {self.rng.choice(['Pchar', 'Puint8'])};", lambda: plain(""))

    def overlay(self, _depth: int, _stop: str) -> Layout:
        """Views of shared bytes, as a REDEFINES gives. They may reach past those bytes."""
        number = self.declare("Popt Pzoned_unsigned(:2, 0:) NAME : Pelse Pbytes(:2:);", lambda: plain("12"))
        seen = self.rng.sample([number.use, "Pb_uint32", "Ppadded(:3:)", "Ppacked(:3, 0:)"], 2)
        views = "".join(f"{self.declare(f'Ptry NAME {use};', number.sample).use} {self.name('f')}; " for use in seen)
        size = self.rng.randint(2, 4)
        return self.declare(f"Pstruct NAME {{ {views}Pomit Pbytes(:{size}:) {self.name('f')}; }};",
                            lambda: (bytes(self.rng.choices(b"12x\x1c", k=size)), ""))

    def transform(self, _depth: int, _stop: str) -> Layout:
        number, function = self.small_number(), self.name("convert")
        self.declarations.append(f"void {function}(Puint8 *from, Pbase_pd *from_pd, Puint8 *to, Pbase_pd *to_pd) "
                                 "{ *to = *from + 1; to_pd->nerr = from_pd->errCode == P_RANGE || *from == 3; }")
        return self.declare(f"Ptrans NAME {{ {function} : {number.use} <=> Puint8 : {function}; }};", number.sample)

    def recursive(self, _depth: int, _stop: str) -> Layout:
        node, leaf = self.name("t"), self.integer()

        def sample(depth: int = 0) -> Sample:
            if depth == 3 or self.rng.random() < 0.5:
                return leaf.sample()
            return b"(" + b"/".join(sample(depth + 1)[0] for _ in range(self.rng.randint(1, 3))) + b")", ""

        self.declarations.append(f"Precur {node};")
        inner = self.declare(f"Pstruct NAME {{ '('; {node}[] kids : Psep('/') && Pterm(')'); ')'; }};", sample)
        self.declarations.append(f"Precur Punion {node} {{ {inner.use} {self.name('b')}; {leaf.use} {self.name('b')}; }};")
        return Layout(node, sample)
