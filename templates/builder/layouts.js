"use strict";
// Loads the exported model and answers questions about it. Fields are plain objects, as in a decoded document.

const Model = {
  load({ device, shared }) {
    const done = [];
    const resolve = (part) => {
      if (Array.isArray(part)) return part.map(resolve);
      if (part === null || typeof part !== "object") return part;
      if ("ref" in part) return done[part.ref];
      return Object.fromEntries(Object.entries(part).map(([key, value]) => [key, resolve(value)]));
    };
    for (const part of shared) done.push(resolve(part));
    return resolve(device);
  },
  flat: ({ segments }) =>
    segments
      .flatMap(Cursor.items)
      .flatMap((item) => [item.kind === "Packed" ? Model.flat(item) : item, item.spare ?? item.as_read ?? []].flat()),
  fields: (layout) => Model.flat(layout).filter((item) => /^(Number|Text|Blob|Nested|Repeat|Choice)$/.test(item.kind)),
  field: (layout, name) => Model.fields(layout).find((item) => item.name === name),
  fits: (size, sizes) =>
    sizes.some(([start, stop, step]) => start <= size && size < stop && (size - start) % step === 0),
  sizesOf: (item) => item.sizes ?? [[item.size, item.size + 1, 1]],
  sizesText: (sizes) =>
    sizes.map(([start, stop]) => (stop - start > 1 ? `${start} to ${stop - 1}` : start)).join(" or "),
  given: (fields, name) => (fields && Object.hasOwn(fields, name) ? fields[name] : undefined),

  caseOf(item, fields) {
    const tag = Model.given(fields, item.key);
    const pattern =
      tag === undefined && !(item.required && !item.by_length) ? item.cases[0][0] : Values.store(item.tags, tag);
    return [pattern, item.cases.find(([number]) => number === pattern)?.[1] ?? item.unknown];
  },

  targets: (layout, fields) =>
    Model.fields(layout).flatMap((item) => {
      const inner = Model.given(fields, item.name);
      if (item.kind === "Nested") return Model.targets(item.layout, inner);
      if (item.kind === "Choice") return Model.attempt(() => Model.targets(Model.caseOf(item, inner)[1], inner)) ?? [];
      return item.target ? [item] : [];
    }),

  // The values that a number has while the rest of its record is as it is now.
  valuesOf(item, layout, fields) {
    if (item.picks)
      return {
        ...item.values,
        labels: [...item.values.labels, ...Model.targets(layout, fields).map((field) => field.target)],
      };
    if (!item.by && !item.like) return item.values;
    const earlier = Model.field(layout, item.by ?? item.like);
    const pattern = Model.attempt(() => Model.patternOf(earlier, layout, fields));
    if (item.like && earlier.values.labels.some(([code]) => code === pattern)) return item.values;
    const target = item.like && Model.targets(layout, fields).find((field) => field.target[0] === pattern);
    const values = item.by ? item.cases.find(([number]) => number === pattern)?.[1] : target?.values;
    return { decimals: 0, ...values, bits: item.values.bits };
  },

  // What a number holds when nothing is given. The default of one that depends on others need not be legal with them.
  defaultOf(item, values) {
    const shown = item.required ? undefined : Values.show(values, item.default);
    return typeof shown === "object" ? undefined : shown;
  },

  patternOf(item, layout, fields) {
    const values = Model.valuesOf(item, layout, fields);
    return Values.store(values, Model.given(fields, item.name) ?? Model.defaultOf(item, values));
  },

  attempt(work, onRefusal = () => undefined) {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return onRefusal(error.message);
    }
  },
};
