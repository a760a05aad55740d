"use strict";
// From bytes to fields, by walking the model.

const Decoder = {
  startsLike: (layout, data) =>
    layout.head
      .split(" ")
      .every(
        (place, offset) =>
          place === "??" ||
          place
            .split(",")
            .some((part) => parseInt(part, 16) <= data[offset] && data[offset] <= parseInt(part.slice(-2), 16)),
      ),

  // The layout and the fields of a message. `preferred` settles bytes that mean one thing each way.
  message(device, data, preferred) {
    const similar = [...device.messages, ...(device.files ?? [])].filter((layout) => Decoder.startsLike(layout, data));
    const rank = (layout) => (layout.fallback ? 2 : 0) + (layout === preferred ? 0 : 1);
    const layout = similar
      .filter(({ sizes }) => Model.fits(data.length, sizes))
      .sort((one, other) => rank(one) - rank(other))[0];
    if (!similar.length) throw new Refusal(`This is no message of the ${device.title}.`);
    if (data[0] === 0xf0 && data.at(-1) !== 0xf7)
      throw new Refusal(`The message is cut off after ${data.length} bytes.`);
    if (!layout)
      throw new Refusal(
        `Wrong length: ${similar[0].name} takes ${Model.sizesText(similar[0].sizes)} bytes, not ${data.length}.`,
      );
    if (!layout.extension && data.slice(1, data[0] === 0xf0 ? -1 : undefined).some((byte) => byte > 0x7f))
      throw new Refusal("A byte above 7F is inside the message.");
    const wrongChecksums = [];
    const fields = Decoder.record(layout, data, wrongChecksums);
    if (wrongChecksums.length) throw new Refusal(wrongChecksums[0]);
    return [layout, fields];
  },

  // A wrong checksum is only noted, so that it never makes bytes another form of a variant.
  record(layout, data, wrongChecksums = []) {
    if (!Model.fits(data.length, layout.sizes)) throw new Refusal(`Wrong length for ${layout.name}.`);
    const found = new Map();
    Decoder.collect(layout, data, found, wrongChecksums);
    const fields = {};
    const stage = (item) => (item.picks ? 1 : item.by || item.like ? 2 : 0);
    for (const item of Model.fields(layout).sort((one, other) => stage(one) - stage(other))) {
      const part = found.get(item);
      if (
        item.hidden &&
        !item.required &&
        (item.kind === "Number"
          ? part === item.default
          : part.length === (item.sizes?.[0][0] ?? item.size) &&
            part.every((byte, index) => byte === (item.initial?.[index] ?? item.fill)))
      )
        continue;
      const selector = [...found.keys()].find(({ kind, name }) => kind === "Selector" && name === item.name);
      fields[item.name] =
        item.kind === "Number"
          ? Values.show(Model.valuesOf(item, layout, fields), part)
          : Decoder.value(item, part, wrongChecksums, found.get(selector));
    }
    return fields;
  },

  collect(sequence, whole, found, wrongChecksums) {
    const spans = Cursor.spans(sequence, whole);
    if (Cursor.end(spans) !== whole.length)
      throw new Refusal(`The parts take ${Cursor.end(spans)} bytes, but ${whole.length} are there.`);
    sequence.segments.forEach((segment, index) => {
      const data = whole.slice(...spans[index]);
      for (const item of Cursor.items(segment)) {
        const part = item.window ? Bytes.fromWindow(item.window, Bytes.part(data, item)) : Bytes.part(data, item);
        const stored = item.values && Bytes.read(item, data);
        if (item.sizes && !Model.fits(part.length, item.sizes))
          throw new Refusal(`Wrong length for ${item.name ?? "the packed data"}.`);
        found.set(item, stored ?? (item.multiple && part.every((byte) => byte === item.fill) ? [] : part));
        if (item.kind === "Packed") Decoder.collect(item, Transport.unpack(item.transport, part), found, wrongChecksums);
        if (item.spare) found.set(item.spare, Transport.spare(item.transport, part));
        if (item.kind === "Text" && item.as_read) found.set(item.as_read, Texts.bytesToKeep(item, part));
        if (item.kind === "Constant" && !Bytes.hasConstant(item, part))
          throw new Refusal(`Found ${Bytes.hex(part)} where ${Bytes.hex(item.data)} belongs.`);
        if (item.kind === "Number" && !Values.canHold(item.values, stored))
          throw new Refusal(`${item.name} cannot have the stored value ${stored}.`);
        if (item.kind === "Count" && stored !== Computed.count(item, sequence, whole, spans))
          throw new Refusal(`The ${item.of_entries ? "count of entries" : "byte count"} is wrong.`);
        if (item.kind !== "Checksum") continue;
        const right = Computed.checksum(item, sequence, whole, spans);
        if (stored !== right && !Computed.letsPass(item, stored))
          wrongChecksums.push(`The checksum is ${Bytes.hex([stored])}, but the bytes give ${Bytes.hex([right])}.`);
        if (item.as_read) found.set(item.as_read, Computed.asRead(item, stored, sequence, whole, spans));
      }
    });
  },

  value(item, part, wrongChecksums, pattern) {
    if (item.kind === "Number") return Values.show(item.values, Bytes.read(item, part));
    if (item.kind === "Nested") return Decoder.record(item.layout, part, wrongChecksums);
    if (item.kind === "Choice") return Decoder.choice(item, part, wrongChecksums, pattern);
    if (item.kind === "Repeat") return Decoder.repeat(item, part, wrongChecksums);
    return item.kind === "Blob" ? Bytes.hex(part) : Texts.decode(item, part);
  },

  choice(item, part, wrongChecksums, pattern) {
    const fits = ([, form]) => Model.attempt(() => Decoder.record(form, part));
    const [number, layout] = item.by_length
      ? (item.cases.slice(0, -1).find(fits) ?? item.cases.at(-1))
      : (item.cases.find(([own]) => own === pattern) ?? [pattern, item.unknown]);
    return { [item.key]: Values.show(item.tags, number), ...Decoder.record(layout, part, wrongChecksums) };
  },

  repeat(item, part, wrongChecksums) {
    const width = item.byte_bits;
    const spans = item.element_bits ? [] : Cursor.entrySpans(item, part);
    const parts = item.element_bits
      ? Bytes.chunks(Bytes.toBits(part, width), item.element_bits)
          .slice(0, item.counts[0][0])
          .map((bits) => Bytes.fromBits(bits, width))
      : spans.map((span) => part.slice(...span));
    const areWhole = parts.every(({ length }) => Model.fits(length, Model.sizesOf(item.element)));
    if (!Model.fits(parts.length, item.counts) || !areWhole || Cursor.end(spans) > part.length)
      throw new Refusal(`Wrong length for ${item.name}.`);
    return parts.map((entry) => Decoder.value(item.element, entry, wrongChecksums));
  },
};
