// The table around the axes: each objective's name, value and changes, and boxes to type in.

import { html, set } from "./dom.js";
import { breaks, parsed, written } from "./numbers.js";

/** @import { Terms } from "./terms.js" */

const FIELDS = ["name", "now", "last", "overall", "wishes", "limits", "hold"];
const CAPTIONS = ["", "now", "last step", "overall", "wish", "limit", "hold"];
const BEFORE_PLOT = 2; // so many fields stand above upright axes, or left of lying ones
const DIGIT = 7.3; // the width of one, in pixels

export class Cells {
  /**
   * @param {HTMLElement} grid
   * @param {Model<AxesTraits>} model
   * @param {Terms} terms
   */
  constructor(grid, model, terms) {
    this.grid = grid;
    this.model = model;
    this.terms = terms;
    this.captions = FIELDS.map((field, i) => html(grid, "div", `${field} caption`, CAPTIONS[i]));
    this.objectives = model.get("objectives").map(({ name, label }, axis) => {
      const cells = FIELDS.map((field) => html(grid, "div", field));
      const [title, now, last, overall, wishes, limits, hold] = cells;
      title.textContent = label;
      set(now, { "aria-label": `${name} now` });
      return {
        cells,
        now,
        changes: { last, overall },
        wishes: this.box(wishes, "wishes", axis, `The wish for ${name}, as a number`),
        limits: this.box(limits, "limits", axis, `The limit on ${name}, as a number`),
        broken: html(limits, "div", "broken", "broken"),
        hold: this.tickBox(hold, axis, `Hold ${name}`),
      };
    });
  }

  /**
   * @param {HTMLElement} cell
   * @param {"wishes" | "limits"} what
   * @param {number} axis
   * @param {string} label
   */
  box(cell, what, axis, label) {
    const box = html(cell, "input");
    set(box, { type: "text", placeholder: "none", "aria-label": label, size: 1 });
    box.addEventListener("change", () => {
      const text = box.value.trim();
      const value = text ? parsed(text, this.model.get("objectives")[axis].unit) : null;
      const isNumber = value === null || Number.isFinite(value);
      box.setCustomValidity(isNumber ? "" : `“${text}” is no number. Type one such as 2,500.`);
      this.report();
      if (isNumber) {
        this.terms.set(what, axis, value);
      }
      this.terms.send();
    });
    box.addEventListener("keydown", (event) => {
      if (event.key === "Enter") {
        box.blur(); // which ends the typing
        box.focus();
      }
    });
    return box;
  }

  /**
   * @param {HTMLElement} cell
   * @param {number} axis
   * @param {string} label
   */
  tickBox(cell, axis, label) {
    const box = html(cell, "input");
    set(box, { type: "checkbox", "aria-label": label, title: "Let it get no worse than now" });
    box.addEventListener("change", () => {
      this.terms.holds[axis] = box.checked;
      this.terms.changed();
      this.terms.send();
    });
    return box;
  }

  /** Python refuses to search while a box holds a mistake, since it would ignore that box. */
  report() {
    const boxes = this.objectives.flatMap(({ wishes, limits }) => [wishes, limits]);
    const wrong = boxes.find((box) => box.validationMessage);
    const which = wrong?.getAttribute("aria-label")?.replace(", as a number", "");
    this.model.set("mistake", wrong ? `${which}: ${wrong.validationMessage}` : "");
  }

  fill() {
    this.model.get("objectives").forEach((objective, axis) => {
      const parts = this.objectives[axis];
      parts.now.textContent = objective.now.text;
      for (const field of /** @type {const} */ (["last", "overall"])) {
        parts.changes[field].textContent = objective[field].text;
        set(parts.changes[field], { "data-verdict": objective[field].verdict });
      }
      this.write(parts.wishes, this.terms.wishes[axis], objective.digits);
      this.write(parts.limits, this.terms.limits[axis], 12);
      parts.wishes.disabled = !this.model.get("takes_wishes");
      parts.broken.hidden = !breaks(objective, objective.now.value, this.terms.limits[axis]);
      parts.hold.checked = this.terms.holds[axis];
    });
  }

  /**
   * Only a new value replaces a box's text, so nothing is lost while the user types.
   * @param {HTMLInputElement} box
   * @param {number | null} value
   * @param {number} digits
   */
  write(box, value, digits) {
    if (box.dataset.value !== String(value)) {
      box.dataset.value = String(value);
      box.value = value === null ? "" : written(value, digits + 1);
      box.setCustomValidity("");
      this.report();
    }
  }

  /**
   * Lay out the table and the plot for so many pixels, and say which form the plot has.
   * @param {HTMLElement} plot
   * @param {number} width
   * @returns {Geometry["name"]}
   */
  arrange(plot, width) {
    const objectives = this.model.get("objectives");
    const k = objectives.length;
    const texts = objectives.flatMap((o) => [o.now.text, o.last.text, o.overall.text]);
    const typed = this.objectives.flatMap(({ wishes, limits }) => [wishes.value, limits.value]);
    const box = Math.max(54, 12 + DIGIT * Math.max(...[...texts, ...typed].map((t) => t.length)));
    const words = objectives.flatMap((objective) => objective.label.split(" "));
    const word = Math.min(110, 6.3 * Math.max(...words.map((text) => text.length)));
    const hasColumns = k > 2 && (width - 52) / k >= Math.max(box + 4, word);
    const name = k === 2 ? "scatter" : hasColumns ? "columns" : "rows";

    const isTight = width < 3 * box + 2 * box + word + (name === "rows" ? 300 : 60);
    this.grid.className = `moakit-grid ${name}${isTight && !hasColumns ? " tight" : ""}`;
    this.grid.style.setProperty("--count", String(k));
    this.grid.style.setProperty("--box", `${box}px`);
    [this.captions, ...this.objectives.map(({ cells }) => cells)].forEach((cells, place) => {
      cells.forEach((cell, i) => {
        const field = i + 1 + (i >= BEFORE_PLOT ? 1 : 0);
        const row = place + 1 + (name === "scatter" ? 1 : 0);
        cell.style.gridArea = hasColumns ? `${field} / ${row}` : `${row} / ${field}`;
      });
    });
    plot.style.gridArea = {
      columns: `${BEFORE_PLOT + 1} / 2 / span 1 / span ${k}`,
      rows: `2 / ${BEFORE_PLOT + 1} / span ${k} / span 1`,
      scatter: "1 / 1 / span 1 / -1",
    }[name];
    return name;
  }
}
