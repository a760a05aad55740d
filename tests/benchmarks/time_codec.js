// Times the package that the first argument names, on the message in standard input.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const { decode, encode } = await import(pathToFileURL(process.argv[2]));
const data = new Uint8Array(readFileSync(0));
const message = decode(data);

function bestSeconds(work) {
  const rounds = Array.from({ length: 10 }, () => {
    const started = performance.now();
    let calls = 0;
    for (; performance.now() - started < 50; calls++) work();
    return (performance.now() - started) / 1000 / calls;
  });
  return Math.min(...rounds);
}

const seconds = [() => decode(data), () => encode(message)].map(bestSeconds);
console.log(JSON.stringify({ message, bytes: [...encode(message)], seconds }));
