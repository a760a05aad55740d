"use strict";
// Shown values and their bit patterns, as in the Python runtime's scales.py. Fields can be wider than 32 bits,
// so this multiplies and divides where Python shifts.

class Refusal extends Error {}

const Values = {
  number: (values, scaled) => scaled / 10 ** values.decimals,
  pattern: ({ bits, sign_bit }, stored) => (stored >= 0 ? stored : sign_bit ? 2 ** (bits - 1) - stored : stored + 2 ** bits),

  // Minus zero has bits of its own, so it gets a number that no range can hold.
  stored({ bits, signed, sign_bit }, pattern) {
    const sign = 2 ** (bits - 1);
    return !signed || pattern < sign ? pattern : sign_bit ? sign - pattern || -sign : pattern - 2 * sign;
  },

  // Whether bytes with this pattern are still the message or record that the field identifies.
  canHold: (values, pattern) =>
    !values.raw || Model.fits(pattern, [values.raw]) || typeof Values.show(values, pattern) !== "object",

  show(values, pattern) {
    const stored = Values.stored(values, pattern);
    if (values.switch && stored <= 1) return stored === 1;
    const label = (values.labels ?? []).find(([number]) => number === stored);
    const span = (values.spans ?? []).find(([first, last]) => first <= stored && stored <= last);
    if (label) return label[1];
    return span ? Values.number(values, span[2] + span[3] * (stored - span[0])) : { raw: pattern };
  },

  store(values, value) {
    if (value === undefined || value === "") throw new Refusal(`A value is needed: ${Values.allowed(values)}.`);
    if (typeof value === "object") return Values.storeRaw(values, value.raw);
    if (typeof value === "boolean" && values.switch) return Number(value);
    const text = String(value).trim();
    const labels = values.labels ?? [];
    const alike = labels.filter(([, label]) => label.toLowerCase() === text.toLowerCase());
    const label =
      typeof value === "string" && (alike.find(([, exact]) => exact === text) ?? (alike.length === 1 && alike[0]));
    if (label) return Values.pattern(values, label[0]);
    const displayed = Values.withDisplay(values, text);
    if (displayed.length > 1) throw new Refusal(`${text} stands for several values; give one.`);
    if (displayed.length) return Values.pattern(values, displayed[0]);
    if (/^raw \d+$/.test(text)) return Values.storeRaw(values, Number(text.slice(4)));
    const numeric = typeof value === "number" || /^[-+]?(\d+\.?\d*|\.\d+)$|^0x[\da-f]+$/i.test(text);
    const scaled = numeric ? Number(text) * 10 ** values.decimals : NaN;
    const near = [];
    for (const [first, last, start, step] of values.spans ?? []) {
      const below = Math.floor((scaled - start) / step);
      for (const steps of [below, below + 1].map((count) => Math.min(Math.max(count, 0), last - first))) {
        if (Math.abs(start + step * steps - scaled) < 1e-6) return Values.pattern(values, first + steps);
        near.push(start + step * steps);
      }
    }
    const sides = [Math.max(...near.filter((one) => one < scaled)), Math.min(...near.filter((one) => one > scaled))];
    const steps = sides.map((side) => Values.number(values, side)).join(" and ");
    throw new Refusal(
      `${text} is not allowed; ${sides.every(Number.isFinite) ? `it lies between the steps ${steps}` : `use ${Values.allowed(values)}`}.`,
    );
  },

  // A part of a display is [first, last, names] or [first, last, start, end, decimals, unit].
  displayOf([first, last, names, end, decimals, unit], stored) {
    if (Array.isArray(names)) return names[names.length > 1 ? stored - first : 0];
    const steps = Math.max(last - first, 1);
    const scaled = names + Math.floor((2 * (end - names) * (stored - first) + steps) / (2 * steps));
    return `${(scaled / 10 ** decimals).toFixed(decimals)} ${unit}`;
  },

  // What the front panel shows for a value, or nothing.
  display(values, value) {
    const pattern = values.displays && Model.attempt(() => Values.store(values, value));
    if (pattern === undefined || typeof Values.show(values, pattern) !== "number") return "";
    const stored = Values.stored(values, pattern);
    const part = values.displays.find(([first, last]) => first <= stored && stored <= last);
    return part ? Values.displayOf(part, stored) : "";
  },

  // The stored numbers that have this display. A scale of more than 65,536 is not searched.
  withDisplay(values, text) {
    const plain = (words) => words.replace(/\s/g, "").toLowerCase().replace(/^\+/, "").replace(/\.0+(?!\d)/, "");
    if (/^[-+\d.]*$/.test(text)) return [];
    return (values.displays ?? []).flatMap((part) =>
      Array.from({ length: part[1] - part[0] < 65536 ? part[1] - part[0] + 1 : 0 }, (_, step) => part[0] + step).filter(
        (stored) =>
          plain(Values.displayOf(part, stored)) === plain(text) &&
          typeof Values.show(values, Values.pattern(values, stored)) === "number",
      ),
    );
  },

  storeRaw(values, raw) {
    const [start, stop] = values.raw ?? [0, 2 ** values.bits];
    if (!(Number.isInteger(raw) && start <= raw && raw < stop)) throw new Refusal(`Raw ${raw} does not fit here.`);
    return raw;
  },

  allowed(values) {
    if (values.switch) return "on or off";
    const unit = values.unit ? ` ${values.unit}` : "";
    let ends = (values.spans ?? []).map(([first, last, start, step]) => [start, start + step * (last - first)]);
    if (ends.length > 4) ends = [ends.flat()];
    const numbers = ends.map((pair) => [...new Set([Math.min(...pair), Math.max(...pair)])]);
    const step = values.spans?.length === 1 ? Math.abs(Values.number(values, values.spans[0][3])) : 1;
    const steps = step === 1 ? "" : ` in steps of ${step}`;
    const ranges = numbers.map((pair) => pair.map((end) => Values.number(values, end)).join(" to ") + unit + steps);
    const labels = (values.labels ?? []).map(([, label]) => label);
    return [...ranges, ...(labels.length > 8 ? ["one of the list"] : labels)].join(", ") || "nothing yet";
  },

  // Every shown value in stored order, or null if there are more than `limit` numbers.
  list(values, limit) {
    const spans = values.spans ?? [];
    if (spans.reduce((count, [first, last]) => count + last - first + 1, 0) > limit) return null;
    const numbers = spans.flatMap(([first, last]) =>
      Array.from({ length: last - first + 1 }, (_, step) => first + step),
    );
    const stored = [...(values.switch ? [0, 1] : []), ...numbers, ...(values.labels ?? []).map(([number]) => number)];
    return stored
      .sort((one, other) => one - other)
      .map((number) => Values.show(values, Values.pattern(values, number)));
  },
};
