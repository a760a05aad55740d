"use strict";
// From fields to bytes, by walking the model.

const Encoder = {
  // The bytes, and the problems by path. With any problem, the bytes are null.
  encode(layout, fields) {
    const problems = new Map();
    const data = Encoder.segments(layout.segments, layout, fields, "", problems);
    return { data: problems.size ? null : data, problems };
  },

  segments(segments, layout, fields, prefix, problems) {
    const parts = segments.map((segment) => Encoder.segment(segment, layout, fields, prefix, problems));
    const placed = segments.flatMap((segment, index) => Segments.items(segment).map((item) => [item, parts[index]]));
    for (const [item, part] of placed.filter(([{ kind }]) => kind === "ByteCount"))
      Bytes.write(item, Segments.covered(item, parts).length, part);
    const checksums = placed.filter(([{ kind }]) => kind === "Checksum");
    for (const [item, part] of checksums.sort(([one], [other]) => one.stage - other.stage))
      part[item.start] = Bytes.checksum(item.method, Segments.covered(item, parts));
    return parts.flat();
  },

  segment(segment, layout, fields, prefix, problems) {
    const noting = (name, work) => Model.attempt(work, (reason) => void problems.set(prefix + name, reason));
    const data = new Array(segment.size ?? 0).fill(0);
    for (const item of Segments.items(segment)) {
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
    if (item.kind !== "Packed")
      return item.values || item.over ? [] : Encoder.value(item, Model.given(fields, item.name), prefix + item.name, problems);
    const spare = item.spare ? Model.patternOf(item.spare, layout, fields) : 0;
    return Transport.pack(item.transport, Encoder.segments(item.segments, layout, fields, prefix, problems), spare);
  },

  value(item, value, path, problems) {
    if (item.kind === "Text") return Encoder.text(item, value ?? item.default ?? "");
    if (item.kind === "Blob") return Encoder.blob(item, value);
    if (item.kind === "Repeat")
      return Encoder.repeat(item, value ?? new Array(item.counts[0][0]).fill(undefined), path, problems);
    if (item.kind === "Number") {
      const data = new Array(item.size).fill(0);
      Bytes.write(item, value === undefined ? item.default : Values.store(item.values, value), data);
      return data;
    }
    const inner = item.kind === "Choice" ? Model.caseOf(item, value)[1] : item.layout;
    const data = inner ? Encoder.segments(inner.segments, inner, value, `${path}.`, problems) : [];
    if (item.kind === "Choice" && !problems.size) Encoder.checkCase(item, inner, data);
    return data;
  },

  checkCase(item, layout, data) {
    const sizes = item.sizes ?? [[item.size, item.size + 1, 1]];
    if (!Model.fits(data.length, sizes)) throw new Refusal(`${Model.sizesText(sizes)} bytes belong here.`);
    const earlier = item.by_length ? item.cases.slice(0, item.cases.findIndex(([, form]) => form === layout)) : [];
    const other = earlier.find(([, form]) => Model.attempt(() => Decoder.record(form, data)));
    if (other) throw new Refusal(`These bytes would read back as ${other[1].name}.`);
  },

  text(item, value) {
    const codes = [...(value.raw ?? value)].map((character) => character.codePointAt(0));
    const bad = codes.find((code) =>
      value.raw === undefined ? !Model.fits(code, item.characters) : code >> item.bits,
    );
    if (bad !== undefined) throw new Refusal(`The character “${String.fromCodePoint(bad)}” is not allowed.`);
    if (codes.length > item.size) throw new Refusal(`There is room for ${item.size} characters.`);
    return [...codes, ...new Array(item.size - codes.length).fill(item.pad)];
  },

  blob(item, value) {
    const sizes = item.sizes ?? [[item.size, item.size + 1, 1]];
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
    if (!item.element_bits) return parts.flat();
    return Bytes.fromBits(
      parts.map((part) => Bytes.toBits(part, item.byte_bits).slice(0, item.element_bits)).join(""),
      item.byte_bits,
    );
  },
};
