// The what-if panel: it connects the controls to the models, and the models to the figures.

/** @import { Control } from "./controls.js" */
/** @import { Variant } from "./figures.js" */
/** @import { PanelData } from "./types.js" */
import { Controls } from "./controls.js";
import { byId, element, scaled } from "./elements.js";
import { Model } from "./evaluator.js";
import { buildUp, keyFigures, rankingTable } from "./figures.js";

const MOST_MESSAGES = 5;

class Panel {
  /** @param {PanelData} data */
  constructor(data) {
    /** @type {Variant[]} */
    this.variants = data.variants.map((variant) => ({ ...variant, evaluator: new Model(variant.model) }));
    this.controls = new Controls(data.controls, (control) => this.apply(control));
    this.updateRanking = data.ranking && rankingTable(this.variants, data.ranking, byId("ranking", HTMLDivElement));
    this.updateDetails = this.showDetails(this.variants[0]);
    this.scenario = byId("scenario", HTMLTextAreaElement);
    const choice = byId("variant", HTMLSelectElement);
    choice.append(...this.variants.map((variant) => element("option", {}, variant.name)));
    choice.addEventListener("change", () => {
      this.updateDetails = this.showDetails(this.variants[choice.selectedIndex]);
      this.update();
    });
    byId("variant-choice", HTMLParagraphElement).hidden = data.ranking === null;
    byId("reset", HTMLButtonElement).addEventListener("click", () => this.controls.reset());
    byId("copy", HTMLButtonElement).addEventListener("click", () => this.copy());
    this.update();
  }

  /** @param {Variant} variant */
  showDetails(variant) {
    const parent = byId("figures", HTMLDivElement);
    parent.replaceChildren();
    return variant.parts.length > 0
      ? [keyFigures(variant, parent), buildUp(variant, parent)]
      : [keyFigures(variant, parent)];
  }

  /** @param {Control} control */
  apply({ data, value }) {
    for (const at of data.variants) {
      const model = this.variants[at].evaluator;
      const original = model.span(model.line(data.path).node, "original").mean;
      model.set(data.path, value === data.value ? original : value / data.factor);
    }
    this.update();
  }

  update() {
    const hasChanged = this.controls.changed.length > 0;
    const isRefused = this.variants.some((variant) => variant.evaluator.errors.length > 0);
    document.body.classList.toggle("has-changed", hasChanged);
    for (const update of this.updateDetails) update();
    const answer = this.updateRanking ? this.updateRanking() : this.headline();
    const output = byId("answer", HTMLOutputElement);
    const reason = element("small", {}, ` ${this.messages("errors")[0] ?? this.comparedToOriginal()}`);
    output.replaceChildren(answer || "No result.", reason);
    output.classList.toggle("refused", isRefused);
    for (const kind of /** @type {const} */ (["errors", "warnings"])) {
      byId(kind, HTMLUListElement).replaceChildren(...this.messages(kind).map((text) => element("li", {}, text)));
    }
    byId("copy", HTMLButtonElement).disabled = !hasChanged || isRefused;
    byId("copied", HTMLParagraphElement).textContent = "";
    this.scenario.hidden = true;
  }

  headline() {
    const { evaluator: model, figures } = this.variants[0];
    const { line, label, scale } = figures[0];
    const { mean } = model.span(model.line(line).node);
    return model.errors.length > 0 ? "" : `${label}: ${scaled(mean, scale)}\u00a0${scale.unit}`;
  }

  comparedToOriginal() {
    const { evaluator: model, figures } = this.variants[0];
    const { line, scale } = figures[0];
    const original = model.span(model.line(line).node, "original").mean;
    return this.updateRanking || this.controls.changed.length === 0 ? "" : `originally ${scaled(original, scale)}`;
  }

  /**
   * Return each message once. In a comparison it names the variants, unless it applies to all.
   * @param {"errors" | "warnings"} kind
   */
  messages(kind) {
    const texts = [...new Set(this.variants.flatMap((variant) => variant.evaluator[kind]))].map((text) => {
      const names = this.variants.filter((variant) => variant.evaluator[kind].includes(text)).map(({ name }) => name);
      return names.length < this.variants.length ? `${text} (in ${names.join(", ")})` : text;
    });
    const more = texts.length - MOST_MESSAGES;
    return more > 0 ? [...texts.slice(0, MOST_MESSAGES), `and ${more} more`] : texts;
  }

  async copy() {
    const text = this.controls.scenario();
    Object.assign(this.scenario, { value: text, hidden: false, rows: text.split("\n").length });
    this.scenario.select();
    const remark = byId("copied", HTMLParagraphElement);
    try {
      await navigator.clipboard.writeText(text);
      remark.textContent = "Copied. Add it to the plant file, or send it to the analyst.";
    } catch {
      remark.textContent = "Copy the selected text. Add it to the plant file, or send it to the analyst.";
    }
  }
}

new Panel(JSON.parse(byId("panel-data", HTMLScriptElement).text));
document.body.classList.add("has-panel");
byId("what-if", HTMLElement).hidden = false;
