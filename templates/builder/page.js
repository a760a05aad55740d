"use strict";
// Wires the form to the rest of the page.

const device = Model.load(SYSEX_MODEL);
const layouts = [...device.messages, ...(device.files ?? [])];
const byId = (id) => document.getElementById(id);
const form = new Form(byId("fields"), showBytes);
const MAX_FILE_BYTES = 1 << 24;
const DIRECTIONS = { to_device: "Goes to the device.", from_device: "Comes from the device.", both: "" };
let encoded = null;
let found = [];

function written(byte) {
  const hex = Bytes.hex([byte]);
  return { FF: hex, ff: hex.toLowerCase(), FFh: `${hex}h`, "0xFF": `0x${hex}`, $FF: `$${hex}`, 255: String(byte) }[
    byId("byte-form").value
  ];
}

function showBytes() {
  const { data, problems } = Encoder.encode(form.layout, form.fields);
  const forms = Array.from({ length: 256 }, (_, byte) => written(byte));
  const delimiter = byId("delimiter").value || (byId("byte-form").value === "255" ? " " : "");
  encoded = data;
  form.markProblems(problems);
  byId("bytes").value = data ? data.map((byte) => forms[byte]).join(delimiter) : "";
  byId("status").textContent = data ? `${data.length} bytes` : (problems.get("") ?? `Check ${[...problems.keys()].slice(0, 3).join(", ")}`);
  byId("copy").disabled = byId("download").disabled = !data;
}

function showMessage(layout, fields = {}) {
  byId("message").value = layout.name;
  byId("about").textContent = [layout.doc, DIRECTIONS[layout.direction]].filter(Boolean).join(" ");
  byId("overwrites").textContent = layout.overwrites ? `Sending this overwrites ${layout.overwrites}.` : "";
  byId("download").textContent = `Download ${layout.extension ?? ".syx"}`;
  form.show(layout, fields);
}

function reporting(work) {
  byId("load-error").textContent = "";
  Model.attempt(work, (reason) => (byId("load-error").textContent = reason));
}

function messagesIn(data) {
  if (
    layouts.some(
      (layout) =>
        !layout.head.startsWith("F0") && Decoder.startsLike(layout, data) && Model.fits(data.length, layout.sizes),
    )
  )
    return [data];
  const messages = [];
  let open = null;
  for (const byte of data) {
    if (byte === 0xf0) messages.push((open = []));
    if (byte < 0xf8) open?.push(byte);
    if (byte === 0xf7) open = null;
  }
  if (!messages.length) throw new Refusal("There is no message here; one starts with F0 and ends with F7.");
  return messages;
}

function load(data) {
  found = messagesIn(data);
  const names = found.map(
    (message) => layouts.find((layout) => Decoder.startsLike(layout, message))?.name ?? "unknown",
  );
  byId("found").replaceChildren(
    ...names.slice(0, 5000).map((name, index) => element("option", { value: index }, `${index + 1} ${name}`)),
  );
  byId("found-row").hidden = found.length < 2;
  showMessage(...Decoder.message(device, found[0], form.layout));
}

async function openFile(file) {
  const data = file.size > MAX_FILE_BYTES ? null : new Uint8Array(await file.arrayBuffer());
  reporting(() => {
    if (!data) throw new Refusal("The file is larger than the limit of 16 MiB.");
    if (String.fromCharCode(...data.slice(0, 4)) === "MThd")
      throw new Refusal("This is a MIDI file; turn it into .syx with sysexgen convert.");
    const text = new TextDecoder({ "255,254": "utf-16le", "254,255": "utf-16be" }[data.slice(0, 2)] ?? "utf-8").decode(
      data,
    );
    load(/[\0-\x08\ufffd]/.test(text) ? [...data] : Bytes.parse(text));
  });
}

function showChecksum() {
  const work = () => {
    const data = Bytes.parse(byId("checksum-bytes").value);
    if (data.some((byte) => byte > 0x7f)) throw new Refusal("Give only data bytes, 00 to 7F.");
    const method = byId("checksum-method").selectedOptions[0].dataset;
    return data.length ? written(Bytes.checksum(method, data)) : "";
  };
  byId("checksum").value = Model.attempt(work, (reason) => reason);
}

async function copy() {
  byId("bytes").select();
  // A page that is not served securely has no clipboard object.
  const copied = await navigator.clipboard?.writeText(byId("bytes").value).then(
    () => true,
    () => false,
  );
  byId("status").textContent = copied || document.execCommand("copy") ? "Copied" : "Press Ctrl+C to copy";
}

function download() {
  const href = URL.createObjectURL(new Blob([new Uint8Array(encoded)]));
  element("a", { href, download: form.layout.name + (form.layout.extension ?? ".syx") }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

const named = (name) => layouts.find((layout) => layout.name === name);
const on = (id, event, listener) => byId(id).addEventListener(event, listener);

byId("notice").textContent = device.notice ?? "";
byId("message").append(...layouts.map(({ name }) => element("option", { value: name }, name.replaceAll("_", " "))));
on("message", "change", () => showMessage(named(byId("message").value)));
on("reset", "click", () => showMessage(form.layout));
on("fields", "submit", (event) => event.preventDefault());
on("byte-form", "change", () => [showBytes(), showChecksum()]);
on("delimiter", "change", showBytes);
on("copy", "click", copy);
on("download", "click", download);
on("paste", "input", () => reporting(() => byId("paste").value.trim() && load(Bytes.parse(byId("paste").value))));
on("file", "change", () => byId("file").files[0] && openFile(byId("file").files[0]));
on("found", "change", () =>
  reporting(() => showMessage(...Decoder.message(device, found[byId("found").value], form.layout))),
);
on("checksum-bytes", "input", showChecksum);
on("checksum-method", "change", showChecksum);
showMessage(named(location.hash.slice(1)) ?? layouts[0]);
