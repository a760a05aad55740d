"use strict";
// The controls for the fields of a message. Text from a spec or a dump only ever becomes a text node or a value.

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

class Form {
  static NUMBERS_IN_A_MENU = 32;
  static ENTRIES_SHOWN_TOGETHER = 16;

  constructor(root, onChange) {
    this.root = root;
    this.onChange = onChange;
  }

  show(layout, fields) {
    Object.assign(this, { layout, fields, opened: new Map(), shownEntry: new Map(), lastCases: new WeakMap() });
    this.draw();
  }

  // Controls depend on each other, so a choice draws the form again and puts the focus back.
  draw() {
    const focused = document.activeElement?.id;
    this.root.replaceChildren(...this.record(this.layout, this.fields, ""));
    if (focused) document.getElementById(focused)?.focus();
    this.onChange();
  }

  markProblems(problems) {
    for (const row of this.root.querySelectorAll(".row")) {
      const reason = problems.get(row.dataset.path) ?? "";
      row.querySelector(".error").textContent = reason;
      row.querySelector("input, select").setAttribute("aria-invalid", Boolean(reason));
    }
  }

  record(layout, fields, prefix) {
    this.keepExpected(layout, fields);
    const shown = Model.fields(layout).filter((item) => !item.hidden || (item.kind === "Blob" && !item.reserved));
    return shown.map((item) => {
      const values = item.kind === "Number" ? Model.valuesOf(item, layout, fields) : null;
      return this.field(item, values, fields, item.name, prefix + item.name, item.name.replaceAll("_", " "));
    });
  }

  // When the case of a variant changes, a number that does not go with the new case takes the first that does.
  keepExpected(layout, fields) {
    const seen = this.lastCases.get(fields) ?? new Map();
    this.lastCases.set(fields, seen);
    for (const item of Model.fields(layout).filter(({ expected }) => expected)) {
      const [by, ranges] = item.expected;
      const now = Model.attempt(() => Model.caseOf(Model.field(layout, by), Model.given(fields, by))[0]);
      const range = ranges.find(([pattern]) => pattern === now)?.[1];
      const pattern = Model.attempt(() => Model.patternOf(item, layout, fields));
      if (range && seen.has(item) && seen.get(item) !== now && !Model.fits(pattern, [range]))
        fields[item.name] = Values.show(item.values, range[0]);
      seen.set(item, now);
    }
  }

  field(item, values, holder, key, path, title) {
    const value = Model.given(holder, key);
    const set = (changed) => (holder[key] = changed);
    if (item.kind === "Number")
      return this.number(item, values, value ?? Model.defaultOf(item, values), set, path, title);
    if (item.kind === "Text") return this.text(item, value ?? item.default ?? "", set, path, title);
    if (item.kind === "Blob") {
      const hint = `${Model.sizesText(item.sizes ?? [[item.size, item.size]])} bytes in hex`;
      return this.row(path, title, this.input(value ?? (item.required ? "" : Bytes.hex(Encoder.blob(item))), set), [
        hint,
        item.doc,
      ]);
    }
    const inner = value ?? set(item.kind === "Repeat" ? new Array(item.counts[0][0]).fill(undefined) : {});
    if (item.kind === "Nested") return this.group(path, title, () => this.record(item.layout, inner, `${path}.`));
    return this.group(path, title, () =>
      item.kind === "Choice" ? this.choice(item, inner, set, path) : this.repeat(item, inner, path),
    );
  }

  // A closed group makes its controls when it is opened, which keeps a large program quick.
  group(path, title, contents) {
    const group = element(
      "details",
      { open: this.opened.get(path) ?? !(this.isLarge() && path.replace(/\[.*?\]/g, "").includes(".")) },
      element("summary", { id: `group:${path}` }, title),
    );
    if (group.open) group.append(...contents());
    group.addEventListener("toggle", () => {
      this.opened.set(path, group.open);
      if (group.open && group.children.length === 1) {
        group.append(...contents());
        this.onChange();
      }
    });
    return group;
  }

  isLarge() {
    return this.layout.sizes[0][0] > 150;
  }

  row(path, title, control, hints = [], id = `field:${path}`) {
    control.id = id;
    control.setAttribute("aria-describedby", `${id}:hint ${id}:error`);
    const hint = element("span", { className: "hint", id: `${id}:hint` }, hints.filter(Boolean).join(". "));
    const row = element(
      "div",
      { className: "row" },
      element("label", { htmlFor: id }, title),
      control,
      hint,
      element("p", { className: "error", id: `${id}:error` }),
    );
    row.dataset.path = path;
    return row;
  }

  input(value, set, properties = {}) {
    const control = element("input", { value, spellcheck: false, ...properties });
    control.addEventListener("input", () => {
      set(control.type === "checkbox" ? control.checked : control.value);
      this.onChange();
    });
    return control;
  }

  menu(
    options,
    value,
    choose,
    describe = (option) => (option.raw === undefined ? String(option) : `raw ${option.raw}`),
  ) {
    const known = value === undefined || options.includes(value) ? options : [value, ...options];
    const control = element(
      "select",
      {},
      ...known.map((option, index) => element("option", { value: index }, describe(option))),
    );
    control.selectedIndex = known.indexOf(value);
    control.addEventListener("change", () => {
      choose(known[control.value]);
      this.draw();
    });
    return control;
  }

  number(item, values, value, set, path, title) {
    const notes = [
      value?.raw === undefined ? "" : "Outside the spec, and kept as it is",
      item.doc,
      item.evidence === "manual" ? "" : `(${item.evidence})`,
    ];
    if (values.switch && typeof value === "boolean")
      return this.row(path, title, this.input("on", set, { type: "checkbox", checked: value }), notes);
    const options = Values.list(values, values.labels ? Form.NUMBERS_IN_A_MENU : 0);
    if (options?.length)
      return this.row(path, title, this.menu(options, value, set, Form.describer(values)), [values.unit, ...notes]);
    const control = this.input(value?.raw === undefined ? (value ?? "") : `raw ${value.raw}`, set);
    const row = this.row(path, title, control, [Values.allowed(values), ...notes]);
    if (values.displays) {
      const display = element("output", { className: "display", id: `display:${path}` });
      const update = () => (display.textContent = Values.display(values, control.value));
      control.addEventListener("input", update);
      row.querySelector(".hint").prepend(display, " ");
      update();
    }
    return row;
  }

  static describer(values) {
    return (option) => {
      const display = option.raw === undefined && Values.display(values, option);
      return option.raw === undefined ? option + (display ? ` (${display})` : "") : `raw ${option.raw}`;
    };
  }

  text(item, value, set, path, title) {
    const hint =
      value.raw === undefined
        ? `Up to ${Texts.length(item)} characters`
        : "It has characters outside the spec, and is kept unless you edit it";
    return this.row(path, title, this.input((value.raw ?? value).replace(/[\0-\x1f\x7f-\x9f]/g, "\ufffd"), set), [
      hint,
      item.doc,
    ]);
  }

  choice(item, fields, set, path) {
    const [pattern, layout] = Model.attempt(() => Model.caseOf(item, fields)) ?? [];
    const choose = (tag) =>
      set({ ...(Model.caseOf(item, { [item.key]: tag })[1].segments === layout?.segments ? fields : {}), [item.key]: tag });
    const menu = this.menu(Values.list(item.tags, Infinity), layout && Values.show(item.tags, pattern), choose, Form.describer(item.tags));
    const row = this.row(path, item.key.replaceAll("_", " "), menu, [item.doc], `field:${path}.${item.key}`);
    return [row, ...(layout ? this.record(layout, fields, `${path}.`) : [])];
  }

  repeat(item, entries, path) {
    const entry = (index) =>
      this.field(item.element, item.element.values, entries, index, `${path}[${index}]`, `${index + 1}`);
    const rows =
      item.counts.length > 1 || item.counts[0][1] - item.counts[0][0] > 1 ? [this.count(item, entries, path)] : [];
    if (!entries.length || (item.element.kind !== "Nested" && entries.length <= Form.ENTRIES_SHOWN_TOGETHER))
      return [...rows, ...entries.map((_, index) => entry(index))];
    const shown = Math.min(this.shownEntry.get(path) ?? 0, entries.length - 1);
    const name = item.element.layout && Model.fields(item.element.layout).find(({ kind }) => kind === "Text")?.name;
    const describe = (index) =>
      `${index + 1} ${typeof entries[index]?.[name] === "string" ? entries[index][name] : ""}`;
    const picker = this.menu([...entries.keys()], shown, (index) => this.shownEntry.set(path, index), describe);
    const contents =
      item.element.kind === "Nested"
        ? this.record(item.element.layout, (entries[shown] ??= {}), `${path}[${shown}].`)
        : [entry(shown)];
    return [...rows, this.row(`${path}:entry`, "show", picker, [`One of ${entries.length}`, item.doc]), ...contents];
  }

  count(item, entries, path) {
    const counts = item.counts.flatMap(([start, stop]) =>
      Array.from({ length: Math.min(stop - start, 1024) }, (_, step) => start + step),
    );
    const resize = (count) =>
      entries.splice(0, entries.length, ...Array.from({ length: count }, (_, index) => entries[index]));
    return this.row(
      path,
      "entries",
      this.menu(
        [...new Set(counts)].sort((one, other) => one - other),
        entries.length,
        resize,
      ),
    );
  }
}
