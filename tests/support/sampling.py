"""Random legal records, derived from the layouts of any generated package."""

from importlib import import_module

from sysexgen.runtime.classes.registry import attribute_name


def runtime_of(cls, module):
    """A module of the runtime that a generated class belongs to."""
    return import_module(f"{type(cls._LAYOUT).__module__.partition('._runtime')[0]}._runtime.{module}")


def message_classes(package):
    codecs = [getattr(package, name)._CODEC for name in package.DEVICES]
    return [codec.message_class(name) for codec in codecs for name in codec.layout.by_name]


def sample(cls, rng, *, hidden_too=True):
    """A record that encodes. One whose bytes would be too many, or an earlier form of a variant, is drawn again."""
    while True:
        record = Sampler(cls, rng, hidden_too).record(cls._LAYOUT)
        try:
            record.encode()
        except ValueError as error:
            if "would read back" not in str(error) and not (cls._LAYOUT.is_limited and "this has" in str(error)):
                raise
        else:
            return record


class Sampler:
    def __init__(self, cls, rng, hidden_too):
        self.classes = runtime_of(cls, "classes.registry").CLASSES
        self.values_in = runtime_of(cls, "values.dependent_values").values_in
        self.expected_patterns = runtime_of(cls, "values.dependent_values").expected_patterns
        self.default_of = runtime_of(cls, "values.default_values").default_of
        self.raw = runtime_of(cls, "model.raw").Raw
        self.rng, self.hidden_too = rng, hidden_too

    def record(self, layout):
        record = object.__new__(self.classes[layout])
        if layout.case_key:
            setattr(record, attribute_name(layout.case_key), self.raw(0))
        for item in layout.in_building_order:
            default = (
                item in layout.spares
                or getattr(item, "is_incidental", False)
                or (item.hidden and not item.required and not self.hidden_too)
            )
            setattr(record, attribute_name(item.name), self.default_of(item) if default else self.field(item, record))
        return record

    def field(self, item, owner):
        rng, kind = self.rng, type(item).__name__
        if kind == "Number" and item.expected and (patterns := self.expected_patterns(owner, item)):
            return item.values.show(rng.choice(patterns))
        if kind == "Number":
            return self.number(self.values_in(owner, item))
        if kind == "Text":
            return (
                bytes(rng.choices(item.legal, k=rng.randint(0, item.size))).rstrip(bytes([item.pad])).decode("latin-1")
            )
        if kind == "CodedText":
            length = self.size(item.lengths) if item.sizes else rng.randint(0, item.length)
            text = "".join(rng.choices([glyph for glyph in item.alphabet if len(glyph) == 1], k=length))
            return item.decode(item.encode(text))
        if kind == "Blob":
            return bytes(rng.getrandbits(item.bits) for _ in range(self.size(item.all_sizes)))
        if kind == "Repeat":
            return [self.field(item.element, owner) for _ in range(self.size(item.counts))]
        return self.record(item.layout if kind == "Nested" else rng.choice(item.cases).layout)

    def number(self, values):
        options = [*values.labels, *(0, 1) * values.switch]
        for first, last, *_ in values.spans:
            options += [first, last, self.rng.randint(first, last), self.rng.randint(first, last)]
        return values.show(values.pattern(self.rng.choice(options or [0])))

    def size(self, sizes):
        return self.rng.choice(self.rng.choice(sizes)[:40])
