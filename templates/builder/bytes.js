"use strict";
// Bits, checksums, hex text and the transports.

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
