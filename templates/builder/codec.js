"use strict";
// Encodes and decodes by walking the exported model. Fields are plain objects, exactly as in a decoded document.

const Model = {
  load({ device, shared }) {
    const done = [];
    const resolve = (part) => {
      if (Array.isArray(part)) return part.map(resolve);
      if (part === null || typeof part !== "object") return part;
      if ("ref" in part) return done[part.ref];
      return Object.fromEntries(Object.entries(part).map(([key, value]) => [key, resolve(value)]));
    };
    for (const part of shared) done.push(resolve(part));
    return resolve(device);
  },
  flat: (items) =>
    items.flatMap((item) => (item.kind === "Packed" ? [...Model.flat(item.items), item.spare ?? []].flat() : item)),
  fields: (layout) =>
    Model.flat(layout.items).filter((item) => /^(Number|Text|Blob|Nested|Repeat|Choice)$/.test(item.kind)),
  field: (layout, name) => Model.fields(layout).find((item) => item.name === name),
  fits: (size, sizes) =>
    sizes.some(([start, stop, step]) => start <= size && size < stop && (size - start) % step === 0),
  sizesText: (sizes) =>
    sizes.map(([start, stop]) => (stop - start > 1 ? `${start} to ${stop - 1}` : start)).join(" or "),
  given: (fields, name) => (fields && Object.hasOwn(fields, name) ? fields[name] : undefined),

  caseOf(item, fields) {
    const tag = Model.given(fields, item.key);
    const pattern =
      tag === undefined && !(item.required && !item.by_length) ? item.cases[0][0] : Values.store(item.tags, tag);
    return [pattern, item.cases.find(([number]) => number === pattern)?.[1] ?? item.unknown];
  },

  targets: (layout, fields) =>
    Model.fields(layout).flatMap((item) => {
      const inner = Model.given(fields, item.name);
      if (item.kind === "Nested") return Model.targets(item.layout, inner);
      if (item.kind === "Choice") return Model.attempt(() => Model.targets(Model.caseOf(item, inner)[1], inner)) ?? [];
      return item.target ? [item] : [];
    }),

  // The values that a number has while the rest of its record is as it is now.
  valuesOf(item, layout, fields) {
    if (item.picks)
      return {
        ...item.values,
        labels: [...item.values.labels, ...Model.targets(layout, fields).map((field) => field.target)],
      };
    if (!item.by && !item.like) return item.values;
    const earlier = Model.field(layout, item.by ?? item.like);
    const pattern = Model.attempt(() => Model.patternOf(earlier, layout, fields));
    if (item.like && earlier.values.labels.some(([code]) => code === pattern)) return item.values;
    const target = item.like && Model.targets(layout, fields).find((field) => field.target[0] === pattern);
    const values = item.by ? item.cases.find(([number]) => number === pattern)?.[1] : target?.values;
    return { decimals: 0, ...values, bits: item.values.bits };
  },

  // What a number holds when nothing is given. The default of one that depends on others need not be legal with them.
  defaultOf(item, values) {
    const shown = item.required ? undefined : Values.show(values, item.default);
    return typeof shown === "object" ? undefined : shown;
  },

  patternOf(item, layout, fields) {
    const values = Model.valuesOf(item, layout, fields);
    return Values.store(values, Model.given(fields, item.name) ?? Model.defaultOf(item, values));
  },

  attempt(work, onRefusal = () => undefined) {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return onRefusal(error.message);
    }
  },
};

const Bytes = {
  hex: (data) => data.map((byte) => byte.toString(16).toUpperCase().padStart(2, "0")).join(" "),
  chunks: (data, size) =>
    Array.from({ length: Math.ceil(data.length / size) }, (_, index) => data.slice(index * size, (index + 1) * size)),
  toBits: (data, width) => data.map((byte) => byte.toString(2).padStart(width, "0")).join(""),
  fromBits: (stream, width) => Bytes.chunks(stream, width).map((bits) => parseInt(bits.padEnd(width, "0"), 2)),
  part: (data, item) =>
    data.slice(item.start, item.sizes ? data.length - item.rest : item.start + item.size || undefined),
  pieces: (item) => item.pieces ?? [[item.start, 0, item.values.bits]],
  read: (item, data) =>
    Bytes.pieces(item).reduce(
      (pattern, [byte, shift, width]) => pattern * 2 ** width + ((data.at(byte) >> shift) % 2 ** width),
      0,
    ),
  write(item, pattern, data) {
    for (const [byte, shift, width] of Bytes.pieces(item).toReversed()) {
      data[(byte + data.length) % data.length] |= (pattern % 2 ** width) << shift;
      pattern = Math.floor(pattern / 2 ** width);
    }
  },
  checksum(method, data) {
    const total = data.reduce((sum, byte) => (method === "xor" ? sum ^ byte : (sum + byte) % 128), 0);
    return (method === "negated_sum" ? -total : total) & 0x7f;
  },
  covered: (item, data) => data.slice(item.over[0], item.over[1] ?? undefined),

  parse(text) {
    const words = text.split(/[\s,;:{}[\]()-]+/).filter(Boolean);
    return words.flatMap((word) => {
      const digits = word.replace(/0x|\$|h/gi, "");
      if (words[0] === "240" && /^\d+$/.test(word) && word < 256) return Number(word);
      if (words[0] === "240" || !/^([\da-f]|([\da-f]{2})+)$/i.test(digits))
        throw new Refusal(`“${word.slice(0, 20)}” is not a byte.`);
      return Bytes.chunks(digits, 2).map((pair) => parseInt(pair, 16));
    });
  },
};

const Transport = {
  mirror: (data) => data.map((byte) => parseInt([...Bytes.toBits([byte], 8)].reverse().join(""), 2)),
  leadBit: (name, index) => (name === "seven_in_eight" ? index : 6 - index),
  usedBits: (name, count) =>
    Array.from({ length: count }, (_, index) => 1 << Transport.leadBit(name, index)).reduce((a, b) => a | b, 0),

  pack(name, data, spare) {
    if (name === "mirrored") return Transport.mirror(data);
    if (name.startsWith("nybbles"))
      return data.flatMap((byte) => (name === "nybbles" ? [byte >> 4, byte & 15] : [byte & 15, byte >> 4]));
    if (spare & Transport.usedBits(name, data.length % 7 || 7)) throw new Refusal("The spare bits overlap data.");
    return Bytes.chunks(data, 7).flatMap((group, at, groups) => [
      group.reduce(
        (lead, byte, index) => lead | ((byte >> 7) << Transport.leadBit(name, index)),
        at === groups.length - 1 ? spare : 0,
      ),
      ...group.map((byte) => byte & 0x7f),
    ]);
  },

  unpack(name, packed) {
    if (name === "mirrored") return Transport.mirror(packed);
    if (name.startsWith("nybbles")) {
      if (packed.length % 2 || packed.some((byte) => byte > 15)) throw new Refusal("The nybbles are damaged.");
      return Bytes.chunks(packed, 2).map(([one, other]) => (name === "nybbles" ? one * 16 + other : other * 16 + one));
    }
    if (packed.length % 8 === 1) throw new Refusal("The packed data ends with a lead byte.");
    return Bytes.chunks(packed, 8).flatMap(([lead, ...group]) =>
      group.map((byte, index) => byte | (((lead >> Transport.leadBit(name, index)) & 1) << 7)),
    );
  },

  spare: (name, packed) =>
    packed.length % 8 ? packed.at(-(packed.length % 8)) & ~Transport.usedBits(name, (packed.length % 8) - 1) : 0,
};

const Encoder = {
  // The bytes, and the problems by path. With any problem, the bytes are null.
  encode(layout, fields) {
    const problems = new Map();
    const data = Encoder.items(layout.items, layout, fields, "", problems);
    return { data: problems.size ? null : data, problems };
  },

  items(items, layout, fields, prefix, problems) {
    const noting = (name, work) => Model.attempt(work, (reason) => void problems.set(prefix + name, reason));
    const blocks = items.map(
      (item) => noting(item.name ?? "", () => Encoder.block(item, layout, fields, prefix, problems)) ?? [],
    );
    const variable = items.findIndex((item) => item.sizes);
    const data = new Array(
      variable < 0
        ? Math.max(0, ...items.map((item) => item.start + item.size))
        : items[variable].start + blocks[variable].length + items[variable].rest,
    ).fill(0);
    items.forEach((item, index) => {
      blocks[index].forEach((byte, offset) => (data[(item.start < 0 ? data.length : 0) + item.start + offset] |= byte));
      if (item.kind === "Number")
        Bytes.write(item, noting(item.name, () => Model.patternOf(item, layout, fields)) ?? 0, data);
      if (item.kind === "Selector")
        Bytes.write(
          item,
          Model.attempt(() => Model.caseOf(Model.field(layout, item.name), Model.given(fields, item.name))[0]) ?? 0,
          data,
        );
      if (item.kind === "ByteCount") Bytes.write(item, Bytes.covered(item, data).length, data);
    });
    for (const item of items.filter(({ kind }) => kind === "Checksum")) {
      data[(item.start + data.length) % data.length] = Bytes.checksum(item.method, Bytes.covered(item, data));
    }
    return data;
  },

  block(item, layout, fields, prefix, problems) {
    if (item.kind === "Constant") return item.data;
    if (item.kind !== "Packed")
      return item.values ? [] : Encoder.value(item, Model.given(fields, item.name), prefix + item.name, problems);
    const spare = item.spare ? Model.patternOf(item.spare, layout, fields) : 0;
    return Transport.pack(item.transport, Encoder.items(item.items, layout, fields, prefix, problems), spare);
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
    return inner ? Encoder.items(inner.items, inner, value, `${path}.`, problems) : [];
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
    const data =
      value === undefined && !item.required ? new Array(sizes[0][0]).fill(item.fill) : Bytes.parse(value ?? "");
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
    Decoder.collect(layout.items, data, found);
    const fields = {};
    const stage = (item) => (item.picks ? 1 : item.by || item.like ? 2 : 0);
    for (const item of Model.fields(layout).sort((one, other) => stage(one) - stage(other))) {
      const part = found.get(item);
      if (
        item.hidden &&
        !item.required &&
        (item.kind === "Number"
          ? part === item.default
          : part.length === (item.sizes?.[0][0] ?? item.size) && part.every((byte) => byte === item.fill))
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

  collect(items, data, found) {
    for (const item of items) {
      const part = Bytes.part(data, item);
      found.set(item, item.values ? Bytes.read(item, data) : part);
      if (item.kind === "Packed") Decoder.collect(item.items, Transport.unpack(item.transport, part), found);
      if (item.spare) found.set(item.spare, Transport.spare(item.transport, part));
      if (
        item.kind === "Constant" &&
        item.data.some((byte, index) => byte !== (part[index] & (item.mask?.[index] ?? 0xff)))
      )
        throw new Refusal(`Found ${Bytes.hex(part)} where ${Bytes.hex(item.data)} belongs.`);
      if (item.kind === "ByteCount" && found.get(item) !== Bytes.covered(item, data).length)
        throw new Refusal("The byte count is wrong.");
      const checksum = item.kind === "Checksum" ? Bytes.checksum(item.method, Bytes.covered(item, data)) : part[0];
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
