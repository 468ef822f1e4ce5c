// The table around the axes: each objective's name, value and changes, and boxes to type in.

import { html, set } from "./dom.js";
import { breaks, parsed, written } from "./numbers.js";

/** @import { Terms } from "./terms.js" */

const FIELDS = ["name", "now", "last", "overall", "wishes", "limits", "hold"];
const CAPTIONS = ["", "now", "last step", "overall", "wish", "limit", "hold"];

// In pixels:
const DIGIT = 7.3;
const LETTER = 6.3;
const CAPTION = 52; // the column of captions, left of upright axes
const SHORTEST_AXIS = 240;

/** A field's line of the grid. The plot has the third, after the name and the value. */
const lineOf = (/** @type {number} */ field) => (field < 2 ? field + 1 : field + 2);

/**
 * For each layout, the grid's "row / column" of the plot for k objectives, and of a cell. A cell's
 * place is 0 for the captions, and then counts the objectives.
 * @type {Record<string, { plot(k: number): string, cell(place: number, field: number): string }>}
 */
const AREAS = {
  columns: {
    plot: (k) => `3 / 2 / span 1 / span ${k}`,
    cell: (place, field) => `${lineOf(field)} / ${place + 1}`,
  },
  rows: {
    plot: (k) => `2 / 3 / span ${k} / span 1`,
    cell: (place, field) => `${place + 1} / ${lineOf(field)}`,
  },
  stacked: {
    plot: (k) => `3 / 2 / span ${2 * k} / span 1`,
    cell: (place, field) => `${2 * place + 1 + (field % 2)} / ${[1, 1, 1, 1, 3, 3, 4][field]}`,
  },
  scatter: {
    plot: () => "1 / 1 / span 1 / -1",
    cell: (place, field) => `${place + 2} / ${lineOf(field)}`,
  },
};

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
      const { units, now } = this.model.get("objectives")[axis];
      let value = text ? parsed(text, units) : null;
      if (value === parsed(now.text, {})) {
        // The value that is shown is rounded, and stands for the exact one.
        value = what === "limits" ? now.value : null;
      }
      const isNumber = value === null || Number.isFinite(value);
      box.setCustomValidity(isNumber ? "" : `“${text}” is no number, such as ${now.text}.`);
      this.report();
      if (isNumber) {
        delete box.dataset.value; // so that the text is written afresh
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

  /** Let the next `fill` write every box, even one that holds a mistake. */
  forget() {
    for (const { wishes, limits } of this.objectives) {
      delete wishes.dataset.value;
      delete limits.dataset.value;
    }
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
      this.write(parts.wishes, this.terms.wishes[axis], objective.digits + 1);
      const isNow = this.terms.limits[axis] === objective.now.value;
      this.write(parts.limits, this.terms.limits[axis], isNow ? objective.digits : 9);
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
      box.value = value === null ? "" : written(value, digits);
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
    const box = this.boxWidth();
    const words = objectives.flatMap((objective) => objective.label.split(" "));
    const word = Math.min(110, LETTER * Math.max(...words.map((text) => text.length)));

    /** @type {Geometry["name"]} */
    let name = "rows";
    if (k === 2) {
      name = "scatter";
    } else if ((width - CAPTION) / k >= Math.max(box + 4, word)) {
      name = "columns";
    }
    // Beside lying axes, the changes go first if room is short. Then the rest shares two lines.
    const spare = width - word - 70 - (name === "rows" ? SHORTEST_AXIS : 0);
    const isTight = name !== "columns" && spare < 5 * box;
    const isStacked = name === "rows" && spare < 3 * box;

    this.grid.className = `moakit-grid ${name}`;
    this.grid.classList.toggle("tight", isTight);
    this.grid.classList.toggle("stacked", isStacked);
    this.grid.style.setProperty("--count", String(k));
    this.grid.style.setProperty("--box", `${box}px`);
    const areas = AREAS[isStacked ? "stacked" : name];
    plot.style.gridArea = areas.plot(k);
    [this.captions, ...this.objectives.map(({ cells }) => cells)].forEach((cells, place) => {
      cells.forEach((cell, field) => {
        cell.style.gridArea = areas.cell(place, field);
      });
    });
    return name;
  }

  /** Room for the longest number, and for any that a drag could bring, so that nothing jumps. */
  boxWidth() {
    const shown = this.model.get("objectives").flatMap(({ now, last, overall, worst, best }) => {
      const ends = [worst, best].map(({ value }) => written(value, 3));
      return [now.text, last.text, overall.text, ...ends];
    });
    const typed = this.objectives.flatMap(({ wishes, limits }) => [wishes.value, limits.value]);
    return 12 + DIGIT * Math.max(6, ...[...shown, ...typed].map((text) => text.length));
  }
}
