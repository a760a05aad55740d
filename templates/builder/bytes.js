"use strict";
// Bits, checksums, hex text and the transports. Those follow the model, which has their tables.

const Bytes = {
  hex: (data) => data.map((byte) => byte.toString(16).toUpperCase().padStart(2, "0")).join(" "),
  chunks: (data, size) =>
    Array.from({ length: Math.ceil(data.length / size) }, (_, index) => data.slice(index * size, (index + 1) * size)),
  toBits: (data, width) => data.map((byte) => (byte % 2 ** width).toString(2).padStart(width, "0")).join(""),
  fromBits: (stream, width) => Bytes.chunks(stream, width).map((bits) => parseInt(bits.padEnd(width, "0"), 2)),
  part: (data, item) => (item.sizes ? data : data.slice(item.start, item.start + item.size)),
  pieces: (item) => item.pieces ?? [[item.start, 0, item.values.bits]],
  read: (item, data) =>
    Bytes.pieces(item).reduce(
      (pattern, [byte, shift, width]) => pattern * 2 ** width + ((data[byte] >> shift) % 2 ** width),
      0,
    ),
  write(item, pattern, data, runStart = 0) {
    for (const [byte, shift, width] of Bytes.pieces(item).toReversed()) {
      data[runStart + byte] |= (pattern % 2 ** width) << shift;
      pattern = Math.floor(pattern / 2 ** width);
    }
  },
  fillsSeveral: ({ pieces = [], size }) =>
    size > 1 && pieces.length === size && pieces.every(([, shift, width]) => !shift && width >= 7),
  hasConstant: (item, part) => item.data.every((byte, index) => byte === (part[index] & (item.mask?.[index] ?? 0xff))),
  ofNumber: (number, size) => Bytes.fromBits(number.toString(2).padStart(8 * size, "0"), 8),

  // A window is the place of a field that starts or ends inside a byte.
  fromWindow: ([lead, bits, width], data) => Bytes.fromBits(Bytes.toBits(data, width).slice(lead, lead + bits), width),
  intoWindow: ([lead, bits, width], own) =>
    Bytes.fromBits("0".repeat(lead) + Bytes.toBits(own, width).slice(0, bits), width),

  // A checksum can be wider than the 32 bits of JavaScript's operators.
  checksum({ combine, negated }, numbers, plus = 0, bits = 7) {
    const step = { sum: (total, next) => total + BigInt(next), xor: (total, next) => total ^ BigInt(next) }[combine];
    return Number(BigInt.asUintN(bits, numbers.reduce(step, 0n) * (negated ? -1n : 1n) + BigInt(plus)));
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

  packedSize: ({ bits, sent_for }, size) =>
    Math.floor(size / (sent_for.length - 1)) * bits.length + sent_for[size % (sent_for.length - 1)].length,

  // As much of some bytes as can be unpacked.
  soundStart({ bits, sent_for }, packed) {
    const isBad = (byte, at) => bits[at % bits.length].some((bit, place) => !bit && (byte >> (7 - place)) & 1);
    let size = packed.some(isBad) ? packed.findIndex(isBad) : packed.length;
    while (!sent_for.some(({ length }) => length === size % bits.length)) size--;
    return packed.slice(0, size);
  },

  spare({ bits, sent_for, spare_masks }, packed) {
    const rest = packed.length % bits.length;
    const [at, mask] = spare_masks[sent_for.findIndex(({ length }) => length === rest)];
    return packed.at(at - rest) & mask;
  },
};
