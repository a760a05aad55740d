"use strict";
// From fields to bytes, by walking the model.

const Encoder = {
  // The bytes, and the problems by path. With any problem, the bytes are null.
  encode(layout, fields) {
    const problems = new Map();
    const whole = () => Encoder.sequence(layout, layout, fields, "", problems);
    const data = Model.attempt(whole, (reason) => void problems.set("", reason));
    return { data: problems.size ? null : data, problems };
  },

  sequence(sequence, layout, fields, prefix, problems) {
    const spans = [];
    const data = sequence.segments.flatMap((segment) => {
      let part = Encoder.segment(segment, layout, fields, prefix, problems);
      if (segment.kind === "Filler") {
        const { multiple, fill } = segment.item;
        part = Array.from({ length: (multiple - (Cursor.end(spans) % multiple)) % multiple }, (_, at) => part[at] ?? fill);
      }
      spans.push([Cursor.end(spans), Cursor.end(spans) + part.length]);
      return part;
    });
    const checksums = Cursor.placed(sequence, "Checksum").sort(([, one], [, other]) => one.stage - other.stage);
    const kept = checksums.map(([, item]) => Encoder.asRead(item, fields));
    if (problems.size) return data;
    for (const [index, item] of Cursor.placed(sequence, "Count"))
      Bytes.write(item, Computed.count(item, sequence, data, spans), data, spans[index][0]);
    checksums.forEach(([index, item], number) =>
      Bytes.write(item, Computed.toWrite(item, kept[number], sequence, data, spans), data, spans[index][0]),
    );
    if (sequence.is_limited && !Model.fits(data.length, sequence.sizes))
      throw new Refusal(`This has ${data.length} bytes, and it takes ${Model.sizesText(sequence.sizes)}.`);
    if (String(Cursor.spans(sequence, data)) !== String(spans))
      throw new Refusal("The bytes of one part would read back with another end.");
    return data;
  },

  asRead: ({ as_read }, fields) => (as_read ? Encoder.blob(as_read, Model.given(fields, as_read.name)) : []),

  segment(segment, layout, fields, prefix, problems) {
    const noting = (name, work) => Model.attempt(work, (reason) => void problems.set(prefix + name, reason));
    const data = new Array(segment.size ?? 0).fill(0);
    for (const item of Cursor.items(segment)) {
      const block = noting(item.name ?? "", () => Encoder.block(item, layout, fields, prefix, problems)) ?? [];
      block.forEach((byte, offset) => (data[item.start + offset] |= byte));
      if (item.kind === "Number")
        Bytes.write(item, noting(item.name, () => Model.patternOf(item, layout, fields)) ?? 0, data);
      if (item.kind === "Selector")
        Bytes.write(
          item,
          Model.attempt(() => Model.caseOf(Model.field(layout, item.name), Model.given(fields, item.name))[0]) ?? 0,
          data,
        );
    }
    return data;
  },

  block(item, layout, fields, prefix, problems) {
    if (item.kind === "Constant") return item.data;
    if (item.values) return [];
    if (item.kind !== "Packed") {
      const value = Model.given(fields, item.name);
      const own = item.as_read
        ? Texts.encode(item, value ?? item.default ?? "", Encoder.asRead(item, fields))
        : Encoder.value(item, value, prefix + item.name, problems);
      return item.window ? Bytes.intoWindow(item.window, own) : own;
    }
    const spare = item.spare ? Model.patternOf(item.spare, layout, fields) : 0;
    return Transport.pack(item.transport, Encoder.sequence(item, layout, fields, prefix, problems), spare);
  },

  value(item, value, path, problems) {
    if (item.kind === "Text") return Texts.encode(item, value ?? item.default ?? "");
    if (item.kind === "Blob") return Encoder.blob(item, value);
    if (item.kind === "Repeat")
      return Encoder.repeat(item, value ?? new Array(item.counts[0][0]).fill(undefined), path, problems);
    if (item.kind === "Number") {
      const data = new Array(item.size).fill(0);
      Bytes.write(item, value === undefined ? item.default : Values.store(item.values, value), data);
      return data;
    }
    const inner = item.kind === "Choice" ? Model.caseOf(item, value)[1] : item.layout;
    const data = inner ? Encoder.sequence(inner, inner, value, `${path}.`, problems) : [];
    if (item.kind === "Choice" && !problems.size) Encoder.checkCase(item, inner, data);
    return data;
  },

  checkCase(item, layout, data) {
    const sizes = Model.sizesOf(item);
    if (!Model.fits(data.length, sizes)) throw new Refusal(`${Model.sizesText(sizes)} bytes belong here.`);
    const earlier = item.by_length ? item.cases.slice(0, item.cases.findIndex(([, form]) => form === layout)) : [];
    const other = earlier.find(([, form]) => Model.attempt(() => Decoder.record(form, data)));
    if (other) throw new Refusal(`These bytes would read back as ${other[1].name}.`);
  },

  blob(item, value) {
    const sizes = Model.sizesOf(item);
    const usual = item.initial ?? new Array(sizes[0][0]).fill(item.fill);
    const data = value === undefined && !item.required ? usual : Bytes.parse(value ?? "");
    if (!Model.fits(data.length, sizes))
      throw new Refusal(`Give ${Model.sizesText(sizes)} bytes in hex, not ${data.length}.`);
    if (data.some((byte) => byte >> item.bits)) throw new Refusal("A byte above 7F cannot be sent here.");
    return data;
  },

  repeat(item, entries, path, problems) {
    if (!Model.fits(entries.length, item.counts)) throw new Refusal(`Use ${Model.sizesText(item.counts)} entries.`);
    const parts = entries.map((entry, index) => {
      const here = `${path}[${index}]`;
      return Model.attempt(
        () => Encoder.value(item.element, entry, here, problems),
        (reason) => problems.set(here, reason) && [],
      );
    });
    if (item.element.sizes && !problems.size) {
      const read = Cursor.entrySpans(item, parts.flat());
      if (parts.some(({ length }, index) => read[index]?.[1] - read[index]?.[0] !== length))
        throw new Refusal("The bytes of an entry would read back with another end.");
    }
    if (!item.element_bits) return parts.flat();
    return Bytes.fromBits(
      parts.map((part) => Bytes.toBits(part, item.byte_bits).slice(0, item.element_bits)).join(""),
      item.byte_bits,
    );
  },
};
