"use strict";
// Text and its bytes, as in the Python runtime's texts.py. A plain text is the same with a byte for each character.

const Texts = {
  lengths: (item) => item.lengths ?? [[item.size, item.size + 1, 1]],
  length: (item) => Math.max(...Texts.lengths(item).map(([, stop]) => stop - 1)),
  // The bits of a character's place, those of its code, whether its low byte is first, and the number above the first.
  cell: (item) => item.cell ?? [item.bits, item.bits, false, null],
  code: (item, cell) => cell % 2 ** Texts.cell(item)[1],
  codes: (item, data) => Texts.cells(item, data).map((cell) => Texts.code(item, cell)),

  glyph(item, code) {
    if (item.table) return item.table.find(([own]) => own === code)?.[1] ?? "";
    return Model.fits(code, item.characters) ? String.fromCharCode(code) : "";
  },

  lengthIn(item, data) {
    const codes = Texts.codes(item, data);
    const found = codes.includes(item.terminator) ? codes.indexOf(item.terminator) : codes.length;
    return ((found + 1) * Texts.cell(item)[0]) / item.bits;
  },

  decode(item, bytes) {
    const data = bytes.map((byte) => byte % 2 ** item.bits);
    const glyphs = Texts.nameIn(item, Texts.codes(item, data)).map((code) => Texts.glyph(item, code));
    const again = glyphs.every(Boolean) && Model.attempt(() => Texts.encode(item, glyphs.join("")));
    // An entry of a list has no field to keep its bytes in.
    if (again && (item.as_read || String(again) === String(data))) return glyphs.join("");
    return { raw: data.map((byte) => String.fromCharCode(byte)).join("") };
  },

  bytesToKeep(item, bytes) {
    const data = bytes.map((byte) => byte % 2 ** item.bits);
    return String(Texts.encode(item, Texts.decode(item, data))) === String(data) ? [] : data;
  },

  encode(item, value, asRead = []) {
    if (typeof value?.raw === "string") return Texts.rawBytes(item, value.raw);
    if (typeof value !== "string") throw new Refusal("Text belongs here.");
    if (asRead.length && Texts.decode(item, asRead) === value) return Texts.bytes(item, Texts.cells(item, asRead));
    const codes = Texts.spelled(item, value);
    if (item.terminator !== undefined && (item.sizes || codes.length < Texts.length(item))) codes.push(item.terminator);
    const used = codes.length;
    while (!item.sizes && codes.length < Texts.length(item)) codes.push(item.pad);
    const [, codeBits, , first] = Texts.cell(item);
    const cells = codes.map((code, index) => (first === null ? 0 : (first + index) * 2 ** codeBits) + code);
    return Texts.bytes(item, Texts.overEarlier(item, cells, used, Texts.cells(item, asRead)));
  },

  // A new text leaves alone what it can: the bits above each code, an equal letter, and what follows its end.
  overEarlier(item, cells, used, earlier) {
    const codes = earlier.map((cell) => Texts.code(item, cell));
    const ended = codes.includes(item.terminator) ? codes.indexOf(item.terminator) : codes.length;
    return cells.map((cell, index) => {
      if (index >= codes.length) return cell;
      const [code, old] = [Texts.code(item, cell), codes[index]];
      const alike = Texts.glyph(item, code) && Texts.glyph(item, code) === Texts.glyph(item, old);
      return earlier[index] + (alike || (index >= used && index > ended) ? 0 : code - old);
    });
  },

  nameIn(item, codes) {
    if (codes.includes(item.terminator)) return codes.slice(0, codes.indexOf(item.terminator));
    if (item.cell && !item.is_padded) return codes;
    const padding = Texts.glyph(item, item.pad);
    const isPadding = (code) => code === item.pad || (padding && Texts.glyph(item, code) === padding);
    return codes.slice(0, codes.findLastIndex((code) => !isPadding(code)) + 1);
  },

  spelled(item, text) {
    const longestFirst = (item.table ?? []).toSorted(([, one], [, other]) => other.length - one.length);
    const codes = [];
    for (let at = 0; at < text.length; ) {
      const letter = String.fromCodePoint(text.codePointAt(at));
      const listed = longestFirst.find(([, glyph]) => text.startsWith(glyph, at));
      const [code, glyph] = listed ?? [item.table ? -1 : letter.codePointAt(0), letter];
      if (!Texts.glyph(item, code)) throw new Refusal(`The character “${glyph}” is not allowed.`);
      if (codes.push(code) > Texts.length(item)) throw new Refusal(`There is room for ${Texts.length(item)} characters.`);
      at += glyph.length;
    }
    if (item.sizes && !Model.fits(codes.length, item.lengths))
      throw new Refusal(`Use ${Model.sizesText(item.lengths)} characters.`);
    return codes;
  },

  rawBytes(item, text) {
    const data = [...text].map((character) => character.codePointAt(0));
    while (!item.cell && data.length < item.size) data.push(item.pad);
    const size = Math.ceil((Texts.length(item) * Texts.cell(item)[0]) / item.bits);
    const fits = item.sizes ? Model.fits(data.length, item.sizes) : data.length === size;
    if (!fits || String(Texts.bytes(item, Texts.cells(item, data))) !== String(data))
      throw new Refusal("Raw text has a character for each of its stored bytes.");
    return data;
  },

  cells(item, data) {
    const [width, , lowFirst] = Texts.cell(item);
    const whole = Bytes.chunks(Bytes.toBits(data, item.bits), width).filter(({ length }) => length === width);
    const inOrder = (bits) => (lowFirst ? Bytes.chunks(bits, item.bits).reverse().join("") : bits);
    return whole.slice(0, item.sizes ? undefined : Texts.length(item)).map((bits) => parseInt(inOrder(bits), 2));
  },

  bytes(item, cells) {
    const [width, , lowFirst] = Texts.cell(item);
    const inOrder = (bits) => (lowFirst ? Bytes.chunks(bits, item.bits).reverse().join("") : bits);
    return Bytes.fromBits(cells.map((cell) => inOrder(cell.toString(2).padStart(width, "0"))).join(""), item.bits);
  },
};
