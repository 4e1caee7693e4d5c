// The inputs that a reader can change, the search for others, and the changes as a scenario.

/** @import { ControlData } from "./types.js" */
import { byId, element, withUnit } from "./elements.js";

const MOST_MATCHES = 12;

export class Control {
  /**
   * @param {ControlData} data
   * @param {number} position
   * @param {(control: Control) => void} onChange
   */
  constructor(data, position, onChange) {
    this.data = data;
    this.value = data.value;
    this.onChange = onChange;
    const title = data.scope ? `${data.label} (${data.scope})` : data.label;
    const [min, max, step] = data.slider;
    const id = `input-${position}`;
    this.field = element("input", { id, "data-path": data.path, "data-unit": data.unit, type: "number", step: "any" });
    this.slider = element("input", { type: "range", min, max, step, "aria-label": `${title}, slider` });
    this.remark = element("small");
    const label = element("label", { for: id, title: data.path }, title);
    const name = element("span", { class: "name" }, label, this.remark);
    const entry = element(
      "span",
      { class: "entry" },
      this.field,
      element("span", { class: "unit" }, ...breakable(data.unit)),
    );
    this.row = element("div", { class: "control" }, name, entry, data.fixed ? "" : this.slider);
    this.show(null);
    if (data.fixed) {
      Object.assign(this.field, { type: "text", value: data.written, disabled: true });
      this.row.append(element("span", { class: "faint" }, `Fixed: ${data.fixed}`));
      this.row.classList.add("fixed");
      return;
    }
    for (const source of [this.field, this.slider]) {
      for (const event of ["input", "change"]) {
        source.addEventListener(event, () => this.change(source.valueAsNumber, source));
      }
    }
  }

  get hasChanged() {
    return this.value !== this.data.value;
  }

  /**
   * @param {number} value
   * @param {HTMLInputElement | null} source the element in which the reader gave the value
   */
  change(value, source) {
    if (Object.is(value, this.value)) return;
    this.value = value;
    this.show(source);
    this.onChange(this);
  }

  /** @param {HTMLInputElement | null} source */
  show(source) {
    for (const other of [this.field, this.slider]) {
      if (other !== source) other.value = String(this.value);
    }
    this.slider.setAttribute("aria-valuetext", withUnit(this.value, this.data.unit));
    this.remark.textContent = this.hasChanged ? `was ${withUnit(this.data.value, "")}` : "";
    this.row.classList.toggle("changed", this.hasChanged);
  }
}

export class Controls {
  /**
   * @param {ControlData[]} all
   * @param {(control: Control) => void} onChange
   */
  constructor(all, onChange) {
    this.all = all;
    this.onChange = onChange;
    /** @type {Map<number, Control>} A control is made when it is first shown. */
    this.made = new Map();
    this.list = byId("controls", HTMLDivElement);
    all.forEach((data, position) => {
      if (data.isOffered) (data.fixed ? byId("fixed", HTMLDetailsElement) : this.list).append(this.at(position).row);
    });
    byId("fixed", HTMLDetailsElement).hidden = !all.some((data) => data.isOffered && data.fixed);
    const search = byId("search", HTMLInputElement);
    search.addEventListener("input", () => this.search(search.value));
  }

  /** @param {number} position */
  at(position) {
    const control = this.made.get(position) ?? new Control(this.all[position], position, this.onChange);
    this.made.set(position, control);
    return control;
  }

  get changed() {
    return [...this.made.values()].filter((control) => control.hasChanged);
  }

  /** @param {string} query */
  search(query) {
    const found = byId("found", HTMLDivElement);
    // A changed input must stay in sight when the search moves on.
    this.list.append(...this.changed.map((control) => control.row).filter((row) => found.contains(row)));
    found.replaceChildren();
    const plain = (/** @type {string} */ text) => text.toLowerCase().replaceAll("_", " ");
    const words = plain(query).split(" ").filter(Boolean);
    const texts = this.all.map((data) => plain(`${data.label} ${data.path} ${data.scope}`));
    const matches = [...texts.keys()].filter(
      (at) => words.length > 0 && words.every((word) => texts[at].includes(word)),
    );
    matches.sort((a, b) => Number(this.all[b].path === query.trim()) - Number(this.all[a].path === query.trim()));
    const others = matches.filter((at) => !this.made.get(at)?.row.isConnected);
    found.append(...others.slice(0, MOST_MATCHES).map((at) => this.at(at).row));
    const remarks = [
      words.length > 0 && matches.length === 0 ? "No input matches." : "",
      others.length < matches.length ? `Matches that are listed above: ${matches.length - others.length}.` : "",
      others.length > MOST_MATCHES ? `${others.length - MOST_MATCHES} more inputs match; add a word.` : "",
    ];
    byId("search-remark", HTMLParagraphElement).textContent = remarks.join(" ").trim();
  }

  reset() {
    for (const control of this.changed) control.change(control.data.value, null);
  }

  /** Return the changes as YAML for a plant file. Changes for some of the variants get a scenario of their own. */
  scenario() {
    const lines = ["scenarios:"];
    const scopes = [...new Set(this.changed.map((control) => control.data.scope))].sort();
    scopes.forEach((scope, at) => {
      lines.push(scope ? `  what_if_${at + 1}:  # only for ${scope}` : "  what_if:");
      for (const { data, value } of this.changed.filter((control) => control.data.scope === scope)) {
        // A fourth decimal keeps 1.125 from being read as 1,125.
        const number = String(value).replace(/\.\d{3}$/, "$&0");
        lines.push(`    ${yamlText(data.path)}: ${yamlText(`${number} ${data.unit}`.trim())}`);
      }
    });
    return `${lines.join("\n")}\n`;
  }
}

/**
 * Return a unit's parts, with a possible line break before its first slash.
 * @param {string} unit
 */
function breakable(unit) {
  const slash = unit.indexOf("/");
  return slash < 0 ? [unit] : [unit.slice(0, slash), element("wbr"), unit.slice(slash)];
}

/** @param {string} text */
function yamlText(text) {
  return /^[\w.][\w.%/ -]*$/.test(text) ? text : JSON.stringify(text);
}
