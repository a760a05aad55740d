"""Seeded random specs that use the whole language, with awkward names and text."""

import json
import random

NAMES = [
    "class",
    "from",
    "type",
    "self",
    "cls",
    "data",
    "list",
    "int",
    "field",
    "bytes",
    "str",
    "name",
    "b0",
    "part",
    "range",
    "len",
    "none",
    "import",
    "unpacked",
    "mro",
    "classmethod",
    "x",
    "x_bits",
    "x_data",
    "float",
    "object",
    "value",
    "match",
]
LABELS = [
    "OFF",
    "off",
    "4:1",
    "010x",
    "UK '80S",
    "1/6",
    "-LIN",
    "+LIN",
    'say "hi"',
    '"""',
    "back\\slash",
    "{{ x }}",
    "<b>",
    "é",
    "日本",
    "a|b",
    "`",
    "None",
    "name",
    "*",
    "C#",
    "C",
    "_",
    "null",
    "%s",
    "]]>",
    "</script>",
]
TEXTS = [
    'He said """ and \\',
    "{% raw %}{{ 7 * 7 }}",
    "<script>alert(1)</script>",
    'ends with a quote"',
    "ends with \\",
    "# one | two",
]
TRANSPORTS = ["nybbles", "nybbles_low_first", "seven_in_eight", "seven_in_eight_reversed"]


def random_spec(seed):
    return json.dumps(_Writer(seed).spec(), indent=1, ensure_ascii=False)


class _Writer:
    def __init__(self, seed):
        self.rng, self.seed = random.Random(seed), seed
        self.records, self.variants = {}, {}

    def spec(self):
        rng, messages = self.rng, {}
        for number in range(rng.randint(1, 3)):
            names = rng.sample(NAMES, len(NAMES))
            body = [f"{number:02X}", *self.rows(7, names, 2)]
            if rng.random() < 0.6:
                body += self.varying(names)
            body += self.rows(7, names, 1)
            if rng.random() < 0.5:
                body.append({"checksum": rng.choice(["sum", "xor", "negated_sum"]), "over": "start"})
            messages[f"{rng.choice(NAMES)}_message{number}"] = {"doc": rng.choice(TEXTS), "body": body}
        frame = ["F0 7D", {"name": "start", "const": f"{self.seed // 128:02X} {self.seed % 128:02X}"}, "body", "F7"]
        about = dict.fromkeys(("title", "doc", "notice", "manual"), rng.choice(TEXTS))
        parts = {"frame": frame, "records": self.records, "variants": self.variants, "messages": messages}
        return {"format": 1, "device": f"device{self.seed}", **about, **parts, "unknown": TEXTS}

    def rows(self, width, names, depth):
        makers = [
            self.number,
            self.number,
            self.bit_run,
            self.named_bits,
            self.text,
            self.unread,
            self.constant,
            self.following,
        ]
        makers += [self.record, self.variant, self.repeat, self.transport] * (depth > 0)
        return [row for _ in range(self.rng.randint(1, 2)) for row in self.rng.choice(makers)(width, names, depth)]

    def values(self, bits):
        rng, top = self.rng, (1 << min(bits, 16)) - 1
        high = rng.randint(1, top)
        options = [
            {},
            {"type": "switch"},
            {"range": f"0..{high}", "shows": f"{high / 4}..0.0", "unit": rng.choice(LABELS)},
            {"range": f"{-(1 << bits - 1)}..0"},
            {"labels": rng.sample(LABELS, min(rng.randint(1, 6), top + 1))},
            {"range": f"0..{high}", "shows": f"1..{high + 1}", "labels": {top: rng.choice(LABELS)}},
            {"table": [{"range": "0", "shows": "-0.5"}, {"range": f"1..{high}", "shows": f"10..{10 * high}"}]},
        ]
        return {**rng.choice(options), **rng.choice([{}, {"doc": rng.choice(TEXTS), "evidence": "inferred"}])}

    def number(self, width, names, depth):
        size = self.rng.choice([1, 1, 2, 3, 5])
        return [
            {
                "name": names.pop(),
                "size": size,
                "order": self.rng.choice(["high_first", "low_first"]),
                **self.values(size * width),
            }
        ]

    def bit_run(self, width, names, depth):
        total = width * self.rng.randint(1, 3)
        first = self.rng.randint(1, total - 2)
        rest = {"name": names.pop(), "bits": total - first - 1, **self.values(total - first - 1)}
        middle = self.rng.choice([{"type": "reserved", "bits": 1}, {"const": 1, "bits": 1}])
        return [{"name": names.pop(), "bits": first, **self.values(first)}, middle, rest]

    def named_bits(self, width, names, depth):
        low = self.rng.randint(0, width - 3)
        return [
            {"name": names.pop(), "bit": f"{low}..{low + 1}", **self.values(2)},
            {"type": "reserved", "bit": "other"},
        ]

    def text(self, width, names, depth):
        extra = self.rng.choice([{}, {"pad": 0}, {"default": '"\\'}, {"top_bits": names.pop()} if width == 8 else {}])
        return [{"name": names.pop(), "type": "text", "size": self.rng.randint(2, 6), **extra}]

    def unread(self, width, names, depth):
        return [
            self.rng.choice(
                [{"type": "reserved", "size": 2, "fill": 5}, {"name": names.pop(), "type": "opaque", "size": 3}]
            )
        ]

    def constant(self, width, names, depth):
        return [self.rng.choice(["12 34", "05", {"ascii": "AB"}, {"in": "3n", "name": names.pop()}])]

    def following(self, width, names, depth):
        first, cases = names.pop(), {"ONE": self.values(width), "TWO": self.values(width)}
        cases = {
            label: {key: value for key, value in case.items() if key not in ("doc", "evidence")}
            for label, case in cases.items()
        }
        return [{"name": first, "labels": ["ONE", "TWO"]}, {"name": names.pop(), "by": first, "cases": cases}]

    def new_record(self, width, depth):
        rows = self.rows(width, self.rng.sample(NAMES, len(NAMES)), depth - 1)
        name = f"{self.rng.choice(NAMES)}_record{len(self.records)}"
        self.records[name] = {"doc": self.rng.choice(TEXTS), "fields": rows}
        return name

    def record(self, width, names, depth):
        return [{"name": names.pop(), "type": self.new_record(width, depth)}]

    def repeat(self, width, names, depth):
        elements = [
            {"bits": 3, "count": width, **self.values(3)},
            {"count": 2, **self.values(width)},
            {"type": "text", "size": 2, "count": 2},
        ]
        element = self.rng.choice([*elements, None]) or {"type": self.new_record(width, depth), "count": 2}
        return [{"name": names.pop(), **element}]

    def variant(self, width, names, depth):
        rng, name, field = self.rng, f"variant{len(self.variants)}", names.pop()
        lead = rng.choice([0, 3])
        first, second, third = rng.sample(LABELS, 3)
        cases = [{"when": {0: first}}, {"when": {1: second, 3: third}, "name": f"{name}_group"}, {"when": 5}]
        for case in cases:
            case["fields"] = [
                {"name": "one", "bits": width - lead, **self.values(width - lead)},
                {"name": "two", **self.values(width)},
            ]
        self.variants[name] = {"key": rng.choice(["type", "class", "data"]), "cases": cases}
        rows = [{"selects": field, "bits": lead or width}, {"name": field, "type": name}]
        return rows if lead or rng.random() < 0.5 else rows[::-1]

    def transport(self, width, names, depth):
        return [
            {
                "transport": self.rng.choice(TRANSPORTS) if width == 7 else "mirrored",
                "fields": self.rows(8, names, depth - 1),
            }
        ]

    def varying(self, names):
        rng, name = self.rng, names.pop()
        parts = [
            {"type": "opaque", "size": "0..20"},
            {"count": [3, 1, "5..6"]},
            {"type": self.new_record(8, 1), "count": "1..4"},
        ]
        choice = rng.randrange(3)
        packed = {"transport": rng.choice(TRANSPORTS)} if choice == 2 or rng.random() < 0.5 else {}
        count = [{"counts": name, "size": 2, "order": "low_first"}] * rng.randint(0, 1)
        return [*count, {"name": name, **parts[choice], **packed}]
