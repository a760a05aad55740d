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
    return [layout, Decoder.record(layout, data)];
  },

  record(layout, data) {
    if (!Model.fits(data.length, layout.sizes)) throw new Refusal(`Wrong length for ${layout.name}.`);
    const found = new Map();
    Decoder.collect(layout.segments, data, found);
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
          : Decoder.value(item, part, found.get(selector));
    }
    return fields;
  },

  collect(segments, whole, found) {
    const parts = Segments.split(segments, whole);
    const placed = segments.flatMap((segment, index) => Segments.items(segment).map((item) => [item, parts[index]]));
    for (const [item, data] of placed) {
      const part = Bytes.part(data, item);
      found.set(item, item.values ? Bytes.read(item, data) : part);
      if (item.kind === "Packed") Decoder.collect(item.segments, Transport.unpack(item.transport, part), found);
      if (item.spare) found.set(item.spare, Transport.spare(item.transport, part));
      if (
        item.kind === "Constant" &&
        item.data.some((byte, index) => byte !== (part[index] & (item.mask?.[index] ?? 0xff)))
      )
        throw new Refusal(`Found ${Bytes.hex(part)} where ${Bytes.hex(item.data)} belongs.`);
      if (item.kind === "ByteCount" && found.get(item) !== Segments.covered(item, parts).length)
        throw new Refusal("The byte count is wrong.");
      const checksum = item.kind === "Checksum" ? Bytes.checksum(item.method, Segments.covered(item, parts)) : part[0];
      if (checksum !== part[0])
        throw new Refusal(`The checksum is ${Bytes.hex(part)}, but the bytes give ${Bytes.hex([checksum])}.`);
    }
  },

  value(item, part, pattern) {
    if (item.kind === "Number") return Values.show(item.values, Bytes.read(item, part));
    if (item.kind === "Nested") return Decoder.record(item.layout, part);
    if (item.kind === "Choice") return Decoder.choice(item, part, pattern);
    if (item.kind === "Repeat") return Decoder.repeat(item, part);
    if (item.kind === "Blob") {
      if (item.sizes && !Model.fits(part.length, item.sizes)) throw new Refusal(`Wrong length for ${item.name}.`);
      return Bytes.hex(part);
    }
    const codes = part.map((byte) => byte % 2 ** item.bits);
    const text = codes.slice(0, codes.findLastIndex((code) => code !== item.pad) + 1);
    return text.every((code) => Model.fits(code, item.characters))
      ? String.fromCharCode(...text)
      : { raw: String.fromCharCode(...codes) };
  },

  choice(item, part, pattern) {
    const read = ([number, layout]) => ({
      [item.key]: Values.show(item.tags, number),
      ...Decoder.record(layout, part),
    });
    if (!item.by_length) return read(item.cases.find(([number]) => number === pattern) ?? [pattern, item.unknown]);
    return (
      item.cases.slice(0, -1).reduce((found, option) => found ?? Model.attempt(() => read(option)), undefined) ??
      read(item.cases.at(-1))
    );
  },

  repeat(item, part) {
    const width = item.byte_bits;
    const parts = item.element_bits
      ? Bytes.chunks(Bytes.toBits(part, width), item.element_bits).map((bits) => Bytes.fromBits(bits, width))
      : Bytes.chunks(part, item.element.size);
    if (!Model.fits(parts.length, item.counts) || parts.some(({ length }) => length !== item.element.size))
      throw new Refusal(`Wrong length for ${item.name}.`);
    return parts.map((entry) => Decoder.value(item.element, entry));
  },
};
