// The box that shows a figure's formula, and the current values of the lines that it uses.

/** @import { Model } from "./evaluator.js" */
import { byId, element, withUnit } from "./elements.js";

/**
 * @param {Model} model
 * @param {string} name
 */
function valueText(model, name) {
  const { node, unit } = model.line(name);
  const [now, before] = [withUnit(model.span(node).mean, unit), withUnit(model.span(node, "original").mean, unit)];
  return now === before ? now : `${now} (originally ${before})`;
}

/**
 * @param {Model} model
 * @param {string[]} trail the names of the lines that were opened to get here, and last the one to show
 */
export function explain(model, trail) {
  const name = trail[trail.length - 1];
  const line = model.line(name);
  const link = (/** @type {string} */ text, /** @type {string[]} */ target) => {
    const button = element("button", { type: "button" }, text);
    button.addEventListener("click", () => explain(model, target));
    return button;
  };
  const uses = (line.uses ?? []).map((used) =>
    element("li", {}, link(used, [...trail, used]), ` = ${valueText(model, used)}`),
  );
  const heading = element("h3", { id: "explanation-title", tabindex: -1 }, line.label);
  byId("explanation-body", HTMLDivElement).replaceChildren(
    heading,
    element("p", {}, element("code", {}, `${name} = ${valueText(model, name)}`)),
    line.formula ? element("p", {}, element("code", {}, `= ${line.formula}`)) : "",
    line.origin ? element("p", { class: "faint" }, line.origin) : "",
    element("ul", {}, ...uses),
    trail.length > 1 ? element("p", {}, link(`Back to ${trail[trail.length - 2]}`, trail.slice(0, -1))) : "",
  );
  const dialog = byId("explanation", HTMLDialogElement);
  if (!dialog.open) dialog.showModal();
  heading.focus();
}
