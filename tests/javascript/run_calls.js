// Calls the functions of a generated package, for the tests that compare it with Python.
// A call is [device or null, function, ...arguments], and {hex} stands for bytes both ways.

import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const codecs = await import(pathToFileURL(process.argv[2]).href);
const asBytes = (_, value) => (value?.hex === undefined ? value : new Uint8Array(Buffer.from(value.hex, "hex")));
const asHex = (_, value) => (value instanceof Uint8Array ? { hex: Buffer.from(value).toString("hex") } : value);

const results = JSON.parse(readFileSync(0, "utf8"), asBytes).map(([device, name, ...given]) => {
  try {
    const result = (device ? codecs[device] : codecs)[name](...given);
    return name === "applyChange" ? [result, given[1]] : result;
  } catch (error) {
    if (!(error instanceof codecs.SysexError)) throw error;
    return { error: error.name, text: error.message, paths: error.problems?.map(({ path }) => path) };
  }
});
process.stdout.write(JSON.stringify(results, asHex));
