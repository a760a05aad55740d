// A program as a user would write it. Each line that is marked must fail to compile.
import { decode, EncodeError, encode, ensoniq_sd1, problems, split } from "@acme/codecs";
import * as vox from "@acme/codecs/vox_valvetronix_x";

const data = encode({
  device: "vox_valvetronix_x",
  message: "program_dump",
  fields: { bank: "USER", number: "A2", program: { name: "Lead", pedal2: { type: "TAPE ECHO", time: 384 } } },
});
const message = decode(split(data)[0]);
if (message.device === "vox_valvetronix_x" && message.message === "program_dump") {
  const { program } = message.fields;
  if (program.pedal2.type === "TAPE ECHO") console.log(program.pedal2.time);
  // @ts-expect-error Only a delay has a time.
  program.pedal2.time;
  program.amp.model = "VOX AC30TB";
  vox.applyChange(vox.buildChange("amp.gain", 7.5), program);
  const [patch] = vox.findPatches([message]);
  console.log(patch.slot, patch.fields.amp.gain, vox.extractPatch(patch)[0].message, problems(message).length);
}

function neverCalled(program: vox.Program) {
  // @ts-expect-error
  program.amp.model = "VOX AC31";
  // @ts-expect-error
  vox.buildChange("amp.model", "VOX AC31");
  // @ts-expect-error
  vox.buildChange("amp.gian", 1);
  // @ts-expect-error The slot has no default.
  encode({ device: "vox_valvetronix_x", message: "program_dump", fields: { bank: "USER", program } });
  // @ts-expect-error
  vox.listChanges(program, { amp: { model: "X" } });
  // @ts-expect-error
  encode({ device: "chd_vs_midi", message: "program_request" });
  // @ts-expect-error Without its revision, the label would have its old meaning.
  ensoniq_sd1.listParameters({ program: { voice1: { lfo_shape: "SQUARE" } } });
}

try {
  encode({ device: "chd_vs_midi", message: "patch_save", fields: { patch: 33 } });
} catch (error) {
  if (error instanceof EncodeError) console.log(error.problems[0].path, neverCalled.length);
}
