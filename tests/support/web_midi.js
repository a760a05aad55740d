// Web MIDI with one cable. The test provides `toDevice`, which gives the replies.
const input = { id: "in", name: "Stand-in", state: "connected", onmidimessage: null };
const output = {
  id: "out",
  name: "Stand-in",
  state: "connected",
  async send(data) {
    for (const reply of await window.toDevice([...data], performance.now())) window.fromDevice(reply);
  },
};
window.fromDevice = (data) => input.onmidimessage?.({ data: Uint8Array.from(data) });
navigator.requestMIDIAccess = async ({ sysex }) => {
  if (!sysex) throw new Error("System Exclusive was not asked for");
  return { inputs: new Map([["in", input]]), outputs: new Map([["out", output]]) };
};
