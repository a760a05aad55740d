"use strict";
// Bits, checksums, hex text, segments and the transports. The last two follow the model, which has their tables.

const Bytes = {
  hex: (data) => data.map((byte) => byte.toString(16).toUpperCase().padStart(2, "0")).join(" "),
  chunks: (data, size) =>
    Array.from({ length: Math.ceil(data.length / size) }, (_, index) => data.slice(index * size, (index + 1) * size)),
  toBits: (data, width) => data.map((byte) => byte.toString(2).padStart(width, "0")).join(""),
  fromBits: (stream, width) => Bytes.chunks(stream, width).map((bits) => parseInt(bits.padEnd(width, "0"), 2)),
  part: (data, item) => (item.sizes ? data : data.slice(item.start, item.start + item.size)),
  pieces: (item) => item.pieces ?? [[item.start, 0, item.values.bits]],
  read: (item, data) =>
    Bytes.pieces(item).reduce(
      (pattern, [byte, shift, width]) => pattern * 2 ** width + ((data[byte] >> shift) % 2 ** width),
      0,
    ),
  write(item, pattern, data) {
    for (const [byte, shift, width] of Bytes.pieces(item).toReversed()) {
      data[byte] |= (pattern % 2 ** width) << shift;
      pattern = Math.floor(pattern / 2 ** width);
    }
  },
  checksum({ combine, negated }, data) {
    const step = { sum: (total, byte) => (total + byte) % 128, xor: (total, byte) => total ^ byte }[combine];
    return (data.reduce(step, 0) * (negated ? -1 : 1)) & 0x7f;
  },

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

const Segments = {
  items: (segment) => segment.items ?? (segment.item ? [segment.item] : []),

  // The bytes of each segment.
  split(segments, data) {
    let at = 0;
    return segments.map((segment, index) => {
      const rest = segments.slice(index + 1).reduce((sum, { size }) => sum + size, 0);
      const size = { Run: segment.size, Remainder: Math.max(data.length - at - rest, 0) }[segment.kind];
      if (size === undefined) throw new Error(`The builder cannot read a segment of the kind ${segment.kind}.`);
      if (at + size > data.length) throw new Refusal("The bytes end too early.");
      return data.slice(at, (at += size));
    });
  },

  covered(item, parts) {
    const [start, stop] = item.over.map(([segment, offset]) => parts.slice(0, segment).flat().length + offset);
    return parts.flat().slice(start, stop);
  },
};

// `bits` has a row for each byte that is sent, with the [data byte, bit] in each of its bits from 7 down, or null.
const Transport = {
  pack({ bits, sent_for, spare_masks }, data, spare) {
    const size = sent_for.length - 1;
    const [at, mask] = spare_masks[data.length % size];
    if (spare & ~mask) throw new Refusal("The spare bits overlap data.");
    const groups = Bytes.chunks(data, size).map((group) =>
      sent_for[group.length].map((row) =>
        bits[row].reduce((byte, bit) => byte * 2 + (bit ? (group[bit[0]] >> bit[1]) & 1 : 0), 0),
      ),
    );
    if (spare) groups.at(-1)[at] |= spare;
    return groups.flat();
  },

  unpack({ name, bits, sent_for }, packed) {
    return Bytes.chunks(packed, bits.length).flatMap((group) => {
      const size = sent_for.findIndex(({ length }) => length === group.length);
      if (size < 0) throw new Refusal(`No data packs to ${packed.length} bytes of ${name}.`);
      const data = new Array(size).fill(0);
      sent_for[size].forEach((row, index) =>
        bits[row].forEach((bit, place) => {
          const value = (group[index] >> (7 - place)) & 1;
          if (!bit && value) throw new Refusal(`The ${name} data is damaged.`);
          if (bit && bit[0] < size) data[bit[0]] |= value << bit[1];
        }),
      );
      return data;
    });
  },

  spare({ bits, sent_for, spare_masks }, packed) {
    const rest = packed.length % bits.length;
    const [at, mask] = spare_masks[sent_for.findIndex(({ length }) => length === rest)];
    return packed.at(at - rest) & mask;
  },
};
