// What can be dragged in the main view: on each axis, a dot for a wish and a bracket for a limit.

import { clamp, consume, pointerIn, set, svg, through, wayOf } from "./dom.js";
import { PARKED } from "./geometry.js";
import { breaks, heightOf, valueAt, written } from "./numbers.js";

/** @import { Terms } from "./terms.js" */

const BEYOND = 0.04; // of an axis: a wish may lie a little past either end
const SNAP = 0.012; // a dot that is dropped so near the solution states no wish

export class Handles {
  /**
   * @param {HTMLElement} plot
   * @param {Model<AxesTraits>} model
   * @param {Terms} terms
   */
  constructor(plot, model, terms) {
    this.model = model;
    this.terms = terms;
    this.layer = svg(plot, "svg", { class: "moakit-layer moakit-handles" });
    /** @type {Geometry | undefined} */
    this.geometry = undefined;

    this.marks = svg(this.layer, "g");
    this.axes = model.get("objectives").map(({ name }, axis) => {
      // Where both meet, the dot lies on top, and the bracket's wings stick out.
      const bracket = this.handle("limits", axis, `Limit on ${name}`, 16);
      svg(bracket, "path", { d: "M-12,-5V0H12V-5", class: "face" });
      const dot = this.handle("wishes", axis, `Wish for ${name}`, 8);
      svg(dot, "circle", { r: 6.5, class: "face" });
      return { dot, bracket };
    });

    // In a scatter, the solution's own dot states both wishes at once.
    this.both = svg(this.layer, "circle", { r: 8, class: "moakit-handle both" });
    this.draggable(this.both, (point) => {
      this.moveTo("wishes", 0, point);
      this.moveTo("wishes", 1, point);
    });
  }

  /**
   * @param {"wishes" | "limits"} what
   * @param {number} axis
   * @param {string} label
   * @param {number} reach how far to either side it can be gripped
   */
  handle(what, axis, label, reach) {
    const handle = svg(this.layer, "g", { class: `moakit-handle ${what}`, tabindex: 0 });
    set(handle, { role: "slider", "aria-label": label });
    svg(handle, "title", {}, `${label}. Drag it, or use the arrow keys. Delete clears it.`);
    svg(handle, "rect", { x: -reach, y: -8, width: 2 * reach, height: 16, class: "grip" });
    this.draggable(handle, (point) => this.moveTo(what, axis, point));
    handle.addEventListener("keydown", (event) => this.press(what, axis, event));
    return handle;
  }

  /**
   * @param {SVGElement} handle
   * @param {(point: Point) => void} move
   */
  draggable(handle, move) {
    handle.addEventListener("pointerdown", (event) => handle.setPointerCapture(event.pointerId));
    handle.addEventListener("pointermove", (event) => {
      if (handle.hasPointerCapture(event.pointerId)) {
        move(pointerIn(event, this.layer));
      }
    });
    handle.addEventListener("pointerup", () => {
      this.terms.send();
      handle.focus({ preventScroll: true }); // JupyterLab has given the focus to the cell
    });
    handle.addEventListener("pointercancel", () => this.terms.send());
  }

  /**
   * @param {"wishes" | "limits"} what
   * @param {number} axis
   * @param {Point} point
   */
  moveTo(what, axis, point) {
    const objective = this.model.get("objectives")[axis];
    const height = this.geometry?.heightAt(axis, point) ?? 0;
    const value = valueAt(objective, clamp(height, -BEYOND, 1 + BEYOND));
    const isAtSolution = Math.abs(height - heightOf(objective, objective.now.value)) < SNAP;
    const isCleared =
      what === "limits" ? height < PARKED / 2 : isAtSolution || value === objective.now.value;
    this.terms.set(what, axis, isCleared ? null : value);
  }

  /**
   * An arrow moves a handle by a hundredth of its axis, and with Shift or a Page key by a tenth.
   * @param {"wishes" | "limits"} what
   * @param {number} axis
   * @param {KeyboardEvent} event
   */
  press(what, axis, event) {
    const objective = this.model.get("objectives")[axis];
    const { best, worst, now, step } = objective;
    if (["Delete", "Backspace"].includes(event.key)) {
      this.terms.set(what, axis, null);
    } else if (wayOf(event) && this.geometry) {
      const isLong = event.shiftKey || event.key.startsWith("Page");
      const stride = Math.max(isLong ? 0.1 : 0.01, step / Math.abs(best.value - worst.value));
      const isTurned = this.geometry.name === "scatter" && best.value < worst.value;
      const from = this.terms[what][axis] ?? (what === "wishes" ? now : worst).value;
      const height = heightOf(objective, from) + wayOf(event) * (isTurned ? -stride : stride);
      const value = valueAt(objective, clamp(height, -BEYOND, 1 + BEYOND));
      this.terms.set(what, axis, what === "limits" && height < -1e-9 ? null : value);
    } else {
      return;
    }
    consume(event);
    this.terms.send();
  }

  /** @param {Geometry} geometry */
  draw(geometry) {
    this.geometry = geometry;
    this.marks.replaceChildren();
    const takesWishes = this.model.get("takes_wishes");
    const objectives = this.model.get("objectives");
    const here = objectives.map((objective) => heightOf(objective, objective.now.value));
    const wished = objectives.map((objective, axis) => {
      const wish = takesWishes ? this.terms.wishes[axis] : null;
      return wish === null ? here[axis] : clamp(heightOf(objective, wish), -BEYOND, 1 + BEYOND);
    });

    objectives.forEach((objective, axis) => {
      const { dot } = this.axes[axis];
      const wish = takesWishes ? this.terms.wishes[axis] : null;
      this.place(dot, geometry, axis, wished[axis], wish ?? objective.now.value);
      dot.classList.toggle("set", wish !== null);
      dot.classList.toggle("off", !takesWishes);
      set(dot, { tabindex: takesWishes ? 0 : -1 });
      const d = through([geometry.at(axis, here[axis]), geometry.at(axis, wished[axis])]);
      const way = wished[axis] > here[axis] ? "better" : "worse";
      svg(this.marks, "path", { d, class: `moakit-arrow ${way}` });
      this.drawLimit(geometry, axis);
    });

    const isScatter = geometry.name === "scatter";
    if (wished.some((height, axis) => height !== here[axis])) {
      const from = isScatter ? geometry.shape(here) : [];
      const d = through([...from, ...geometry.shape(wished)]);
      svg(this.marks, "path", { d, class: "moakit-wished" });
    }
    const [[cx, cy]] = geometry.shape(wished);
    set(this.both, { cx, cy, display: isScatter && takesWishes ? "inline" : "none" });
  }

  /**
   * @param {Geometry} geometry
   * @param {number} axis
   */
  drawLimit(geometry, axis) {
    const objective = this.model.get("objectives")[axis];
    const { bracket } = this.axes[axis];
    const limit = this.terms.limits[axis];
    const height = limit === null ? PARKED : clamp(heightOf(objective, limit), PARKED, 1 + BEYOND);
    this.place(bracket, geometry, axis, height, limit);
    bracket.classList.toggle("set", limit !== null);
    bracket.classList.toggle("broken", breaks(objective, objective.now.value, limit));

    const held = this.terms.holds[axis] ? heightOf(objective, objective.now.value) : PARKED;
    const shut = [geometry.at(axis, PARKED), geometry.at(axis, Math.max(height, held))];
    svg(this.marks, "path", { d: through(shut), class: "moakit-shut" });
    if (geometry.name === "scatter" && limit !== null) {
      const ends = [0, 1].map((other) => geometry.shape(axis ? [other, height] : [height, other]));
      svg(this.marks, "path", { d: through(ends.flat()), class: "moakit-across" });
    }
  }

  /**
   * Put a handle on its axis, turned so that a bracket opens towards the better values.
   * @param {SVGElement} handle
   * @param {Geometry} geometry
   * @param {number} axis
   * @param {number} height
   * @param {number | null} value
   */
  place(handle, geometry, axis, height, value) {
    const { best, worst, unit, digits } = this.model.get("objectives")[axis];
    const [x, y] = geometry.at(axis, height);
    const [towardsX, towardsY] = geometry.at(axis, height + 1);
    const turn = (Math.atan2(towardsX - x, y - towardsY) * 180) / Math.PI;
    set(handle, {
      transform: `translate(${x},${y}) rotate(${turn})`,
      "aria-valuemin": Math.min(best.value, worst.value),
      "aria-valuemax": Math.max(best.value, worst.value),
      "aria-valuenow": value ?? worst.value,
      "aria-valuetext": value === null ? "none" : `${written(value, digits)} ${unit}`.trim(),
    });
  }
}
