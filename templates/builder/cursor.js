"use strict";
// Finds where each segment of a sequence lies, and each entry of a list, as in the Python runtime's cursor.py.
// A span is [start, stop]. In damaged data, one can end past the end.

const Cursor = {
  items: (segment) => segment.items ?? (segment.item ? [segment.item] : []),

  // The items of one kind, each after the index of its segment.
  placed: ({ segments }, kind) =>
    segments.flatMap((segment, index) =>
      Cursor.items(segment)
        .filter((item) => item.kind === kind)
        .map((item) => [index, item]),
    ),

  // Unless more follows the sequence in the data, its last varying part takes what is left. A text needs its end.
  spans(sequence, data, moreFollows = false) {
    const { segments } = sequence;
    const spans = [];
    let at = 0;
    segments.forEach((segment, index) => {
      const needsItsEnd = segment.kind === "SelfSized" && segment.item.kind === "Text";
      const isLast = index === segments.length - 2 && !moreFollows && !needsItsEnd;
      const left = Math.max(data.length - at - segments.at(-1).size, 0);
      const size = {
        Run: () => segment.size,
        Remainder: () => left,
        Counted: () => (isLast ? left : Cursor.counted(sequence, segment, data, spans)),
        SelfSized: () => (isLast ? left : (Cursor.lengthOfPart(sequence, segment.item, data, spans) ?? left)),
        Filler: () => (segment.item.multiple - (at % segment.item.multiple)) % segment.item.multiple,
      }[segment.kind]();
      spans.push([at, (at += size)]);
    });
    return spans;
  },

  entrySpans(item, data, count) {
    const spans = [];
    let at = 0;
    while (count === undefined ? at < data.length : spans.length < count && at <= data.length)
      spans.push([at, (at += Math.max(1, Cursor.lengthOf(item.element, Cursor.asFarAs(item.element, data, at))))]);
    return spans;
  },

  counted(sequence, { item, counter, extra }, data, spans) {
    const [index, count] = Cursor.placed(sequence, "Count")[counter];
    if (spans[index][1] > data.length) return 0;
    const number = Math.max(0, Bytes.read(count, data.slice(...spans[index])) - count.plus);
    if (!count.step) return Cursor.end(Cursor.entrySpans(item, data.slice(Cursor.end(spans)), number));
    const size = Math.max(0, number * count.step + extra);
    return count.within ? Transport.packedSize(item.transport, size) : size;
  },

  // Nothing for a case that the spec does not have.
  lengthOfPart(sequence, item, data, spans) {
    const rest = Cursor.asFarAs(item, data, Cursor.end(spans));
    if (item.kind !== "Choice" || item.by_length) return Cursor.lengthOf(item, rest);
    const [index, selector] = Cursor.placed(sequence, "Selector").find(([, { name }]) => name === item.name);
    const pattern = spans[index][1] <= data.length && Bytes.read(selector, data.slice(...spans[index]));
    const layout = item.cases.find(([number]) => number === pattern)?.[1];
    return layout && Cursor.ownLength(layout, rest);
  },

  lengthOf(item, data) {
    if (!item.sizes) return item.size;
    if (item.kind === "Text") return Texts.lengthIn(item, data);
    if (item.kind === "Nested") return Cursor.ownLength(item.layout, data);
    if (item.kind === "Repeat") return Cursor.end(Cursor.entrySpans(item, data, item.counts[0][0]));
    if (item.kind === "Choice")
      return item.cases.reduce((found, [, form]) => found ?? Cursor.lengthAsForm(form, data), null) ?? data.length + 1;
    const unpacked = Transport.unpack(item.transport, Transport.soundStart(item.transport, data));
    return Transport.packedSize(item.transport, Cursor.ownLength(item, unpacked));
  },

  lengthAsForm(layout, data) {
    const spans = Cursor.spans(layout, data, true);
    const holds = (item, run) =>
      item.kind === "Constant"
        ? Bytes.hasConstant(item, Bytes.part(run, item))
        : item.kind !== "Number" || Values.canHold(item.values, Bytes.read(item, run));
    const fits =
      Cursor.end(spans) <= data.length &&
      Model.fits(Cursor.end(spans), layout.sizes) &&
      layout.segments.every((one, index) => Cursor.items(one).every((item) => holds(item, data.slice(...spans[index]))));
    return fits ? Cursor.end(spans) : null;
  },

  ownLength: (sequence, data) => Cursor.end(Cursor.spans(sequence, data, true)),
  asFarAs: (item, data, at) => data.slice(at, at + Math.max(...Model.sizesOf(item).map(([, stop]) => stop - 1))),
  end: (spans) => spans.at(-1)?.[1] ?? 0,
};
