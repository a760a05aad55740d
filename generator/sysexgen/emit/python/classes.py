"""Views of generated classes: docstring, fields with their types and defaults, and the two methods."""

from dataclasses import dataclass, field

from ...model.device import Device, Variant
from ...runtime.describing import allowed_text
from ...runtime.items import Blob, Field, Number, Text, attribute_name, sizes_text
from ...runtime.layout import Choice, Layout, Nested, Repeat
from ...runtime.parameter_table import all_targets
from ...runtime.protocol import MessageLayout
from ...runtime.values import Values
from ..wording import message_facts, sentence, title_of
from . import syntax
from .decoders import Decoder
from .encoders import Encoder
from .references import References

_TYPE_ORDER = ("bool", "int", "float")


@dataclass
class ClassView:
    name: str
    base: str
    docstring: str
    constants: list[str] = field(default_factory=list)
    class_variables: list[str] = field(default_factory=list)
    fields: list[str] = field(default_factory=list)
    decode: list[str] = field(default_factory=list)
    encode: list[str] = field(default_factory=list)
    alias: str = ""
    """The union that follows the last class of a variant."""


class Classes:
    def __init__(self, device: Device, references: References) -> None:
        self._device, self._references = device, references
        self.imports: set[str] = set()
        self.aliases: list[str] = []
        self.views: list[ClassView] = []
        for definition in device.definitions:
            if isinstance(definition, Variant):
                self._add_variant(definition)
            elif definition.items:
                self._add(definition, [definition.doc or title_of(definition.name)])
        for message in (*device.layout.messages, *device.layout.files):
            view = self._add(
                message, [message.doc or title_of(message.name), " ".join(message_facts(message, device.layout))]
            )
            view.class_variables += [f"DEVICE = {syntax.string(device.name)}", f"NAME = {syntax.string(message.name)}"]

    def _add_variant(self, variant: Variant) -> None:
        key = attribute_name(variant.key)
        for layout, cases in () if variant.by_length else variant.groups:
            names = ", ".join(str(variant.tags.get(pattern, pattern)) for pattern, _ in cases)
            view = self._add(layout, [f"{title_of(variant.name)}, {variant.key} {names}", layout.doc])
            for pattern, case in cases:
                if case is not layout:
                    doc = f"{title_of(variant.name)}, {variant.key} {variant.tags.get(pattern, pattern)}."
                    view = ClassView(case.class_name, layout.class_name, syntax.docstring([doc], 1))
                    view.class_variables = ["__slots__ = ()", self._layout_variable(case)]
                    self.views.append(view)
                view.class_variables.append(self._tag_variable(variant, key, pattern))
        members = [layout.class_name for _, layout in variant.cases]
        if variant.unknown and variant.unknown in self._device.unknown_cases:
            self.imports.add("Raw")
            view = self._add(variant.unknown, [variant.unknown.doc], [f"self.{key} = Raw(0)"])
            view.fields.insert(0, f"{syntax.INDENT}{key}: Raw")
            members.append(view.name)
        self.imports.add("TypeAlias")
        self.aliases.append(variant.class_name)
        alias = syntax.wrapped(f"{variant.class_name}: TypeAlias = ", " | ".join(members), 0)
        doc = syntax.docstring([sentence(variant.doc)], 0) if variant.doc else ""
        self.views[-1].alias += "\n".join(filter(None, [*alias, doc])) + "\n"

    def _tag_variable(self, variant: Variant, key: str, pattern: int) -> str:
        self.imports.add("ClassVar")
        if not (variant.labels and pattern in variant.tags):
            return f"{key}: ClassVar[int] = {pattern}"
        enum = variant.labels.class_name
        self.imports.add(enum)
        return f"{key}: ClassVar[{enum}] = {enum}.{variant.labels.members[variant.tags[pattern]]}"

    def _layout_variable(self, layout: Layout) -> str:
        return f"_LAYOUT = _layout.{self._references.symbols.layouts[layout]}"

    def _add(self, layout: Layout, paragraphs: list[str], extra: list[str] | None = None) -> ClassView:
        shown = [
            item for item in layout.fields.values() if not item.hidden or (isinstance(item, Blob) and not item.reserved)
        ]
        attributes = [_attribute_doc(item, layout) for item in shown]
        if not isinstance(layout, MessageLayout):
            paragraphs = [f"{sentence(paragraphs[0])} {sizes_text(layout.sizes)} bytes.", *paragraphs[1:]]
        view = ClassView(
            name=layout.class_name,
            base="_rt.Message" if isinstance(layout, MessageLayout) else "_rt.Record",
            docstring=syntax.docstring(map(sentence, paragraphs), 1, attributes),
            class_variables=[self._layout_variable(layout)],
            fields=[
                line for item in layout.fields.values() for line in syntax.lines(self._declaration(item, layout), 1)
            ],
            decode=Decoder(layout, self._references).body(extra or []),
            encode=Encoder(layout, self._references).body(),
        )
        view.constants = self._references.take_new_items()
        self.views.append(view)
        return view

    def _declaration(self, item: Field, layout: Layout) -> syntax.Code:
        declared = f"{item.attribute}: {self._annotation(item, layout)}"
        if item.required and not item.hidden:
            return declared
        if isinstance(item, Number | Text) and not item.hidden:
            return syntax.prefixed(f"{declared} = ", self._default(item, layout))
        self.imports.add("field")
        key = "default=" if isinstance(item, Number | Blob) else "default_factory="
        arguments = [] if item.required else [syntax.prefixed(key, self._default(item, layout))]
        return syntax.call(f"{declared} = field", *arguments, *["repr=False"] * item.hidden)

    def _annotation(self, item: Field, layout: Layout) -> str:
        if isinstance(item, Number):
            return self._number_annotation(item, layout)
        if isinstance(item, Text):
            if len({*item.legal}) == 1 << item.bits:
                return "str"
            self.imports.add("RawText")
            return "str | RawText"
        if isinstance(item, Repeat):
            return f"list[{self._annotation(item.element, layout)}]"
        if isinstance(item, Choice):
            return self._device.variants[item.variant].class_name
        return item.layout.class_name if isinstance(item, Nested) else "bytes"

    def _number_annotation(self, item: Number, layout: Layout) -> str:
        options = list(item.cases.values()) or [item.values]
        if item.like:
            options += [target.values for target, _ in all_targets(layout)]
        plain = {
            "bool" if values.switch else "float" if values.decimals else "int"
            for values in options
            if values.switch or values.spans
        }
        enums = [labels.class_name for values in options if (labels := self._device.value_types[values].labels)]
        raw = ["Raw"] if item.depends or any(values.can_be_raw for values in options) else []
        self.imports.update(enums, raw)
        numbers = [name for name in _TYPE_ORDER if name in plain and not (name == "int" and "float" in plain)]
        return " | ".join(dict.fromkeys([*numbers, *enums, *raw]))

    def _default(self, item: Field, layout: Layout) -> syntax.Code:
        if isinstance(item, Number):
            values = item.cases[layout.find(Number, item.by).default] if item.by else item.values
            return self._literal(values, item.default)
        if isinstance(item, Text):
            return syntax.long_string(item.default)
        if isinstance(item, Blob):
            return syntax.bytes_literal(item.default)
        if isinstance(item, Repeat):
            element, count = syntax.flat(self._default(item.element, layout)), item.counts[0][0]
            nested = isinstance(item.element, Nested)
            return f"lambda: [{element}() for _ in range({count})]" if nested else f"lambda: [{element}] * {count}"
        assert isinstance(item, Nested | Choice)
        return (item.layout if isinstance(item, Nested) else item.cases[0].layout).class_name

    def _literal(self, values: Values, pattern: int) -> str:
        shown, labels = values.show(pattern), self._device.value_types[values].labels
        return f"{labels.class_name}.{labels.members[shown]}" if labels and isinstance(shown, str) else repr(shown)


def _attribute_doc(item: Field, layout: Layout) -> str:
    evidence = "" if item.evidence == "manual" else f"Evidence: {item.evidence}."
    return " ".join(
        filter(None, [f"{item.attribute}:", sentence(allowed_text(item, layout.fields)), sentence(item.doc), evidence])
    )
