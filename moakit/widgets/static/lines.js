// The known solutions in the main view. Point at one to read it, and click it to go there.

import {
  choose,
  consume,
  distanceTo,
  makeTip,
  pointerIn,
  set,
  showTip,
  svg,
  through,
  wayOf,
} from "./dom.js";
import { breaks, heightOf, written } from "./numbers.js";

const REACH = 10; // pixels from a line, within which the pointer means that line
const LAYERS = 24; // paths for all lines together, since a browser is slow to paint thousands

export class Lines {
  /**
   * @param {HTMLElement} plot
   * @param {Model<AxesTraits>} model
   */
  constructor(plot, model) {
    this.model = model;
    // Each of these is a picture of its own, so that a change paints only one of them again.
    this.all = svg(plot, "svg", { class: "moakit-layer moakit-outside", "aria-hidden": "true" });
    this.kept = svg(plot, "svg", { class: "moakit-layer moakit-inside", "aria-hidden": "true" });
    this.top = svg(plot, "svg", { class: "moakit-layer moakit-marked", tabindex: 0, role: "img" });
    set(this.top, {
      "aria-label": "The known solutions. Arrow keys read them. Enter goes to one.",
    });
    this.marked = svg(this.top, "g");
    this.lit = svg(this.top, "path", { class: "moakit-line pointed" });
    this.tip = makeTip(plot);

    /** @type {Point[][]} */
    this.shapes = [];
    /** @type {string[]} */
    this.outlines = [];
    /** @type {number[]} the ids of the lines that keep the limits */
    this.inside = [];
    /** @type {number | undefined} */
    this.pointed = undefined;
    this.listen();
  }

  /** @param {Geometry} geometry */
  draw(geometry) {
    const objectives = this.model.get("objectives");
    const lines = this.model.get("lines");
    this.shapes = lines.map((line) =>
      geometry.shape(line.values.map((value, axis) => heightOf(objectives[axis], value))),
    );
    this.outlines = this.shapes.map(through);
    this.paint(this.all, [...lines.keys()]);
    this.inside = [];
    this.kept.replaceChildren();

    this.marked.replaceChildren();
    for (const kind of ["visited", "pinned", "current"]) {
      const d = this.outlines.filter((_, id) => lines[id].kind === kind).join("");
      svg(this.marked, "path", { class: `moakit-line ${kind}`, d });
    }
    this.point(undefined);
  }

  /**
   * Fade the lines that break a bound.
   * @param {(number | null)[][]} bounds for each axis
   */
  brush(bounds) {
    const objectives = this.model.get("objectives");
    const lines = this.model.get("lines");
    const inside = [...lines.keys()].filter((id) =>
      lines[id].values.every((value, axis) =>
        bounds[axis].every((bound) => !breaks(objectives[axis], value, bound)),
      ),
    );
    if (inside.join() !== this.inside.join()) {
      this.inside = inside;
      this.paint(this.kept, inside);
    }
  }

  /**
   * The more lines there are, the paler each is, so that their density shows.
   * @param {SVGElement} layer
   * @param {number[]} ids
   */
  paint(layer, ids) {
    layer.replaceChildren();
    const opacity = Math.min(0.55, Math.max(0.06, 2.4 / Math.sqrt(ids.length)));
    layer.style.setProperty("--paleness", String(opacity));
    layer.classList.toggle("crowded", ids.length > 300);
    for (let part = 0; part < Math.min(LAYERS, ids.length); part++) {
      const d = ids.filter((id, i) => (ids.length > LAYERS ? id : i) % LAYERS === part);
      svg(layer, "path", { d: d.map((id) => this.outlines[id]).join("") });
    }
  }

  /**
   * Light up a line, and given a place for it, show its values.
   * @param {number | undefined} id
   * @param {Point} [place]
   */
  point(id, place) {
    this.pointed = id;
    const line = id === undefined ? undefined : this.model.get("lines")[id];
    set(this.lit, { d: (id !== undefined && this.outlines[id]) || "" });
    this.top.style.cursor = line ? "pointer" : "";
    const values = this.model.get("objectives").map(({ name, unit, digits }, axis) => {
      return `${name}: ${written(line?.values[axis] ?? 0, digits)} ${unit}`.trim();
    });
    showTip(this.tip, line && place ? [line.title, ...values] : [], place);
  }

  /**
   * A line within the limits comes first, or the faded ones would be in the way.
   * @param {Point} place
   */
  nearest(place) {
    for (const ids of [this.inside, [...this.shapes.keys()]]) {
      const distances = ids.map((id) => distanceTo(place, this.shapes[id]));
      const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
      if (least <= REACH) {
        return ids[distances.indexOf(least)];
      }
    }
    return undefined;
  }

  listen() {
    const pointWith = (/** @type {MouseEvent} */ event) => {
      const place = pointerIn(event, this.top);
      this.point(this.nearest(place), place);
    };
    this.top.addEventListener("pointermove", pointWith);
    this.top.addEventListener("pointerleave", () => this.point(undefined));
    this.top.addEventListener("blur", () => this.point(undefined));
    this.top.addEventListener("click", (event) => {
      pointWith(event);
      this.go();
    });
    this.top.addEventListener("keydown", (event) => {
      if (wayOf(event)) {
        consume(event);
        this.browse(wayOf(event));
      } else if (event.key === "Enter") {
        consume(event);
        this.go();
      }
    });
  }

  /**
   * Point at the next line within the limits, in the order of the first objective.
   * @param {number} way
   */
  browse(way) {
    const lines = this.model.get("lines");
    const [first] = this.model.get("objectives");
    const from = this.pointed ?? lines.findIndex((line) => line.kind === "current");
    const height = (/** @type {number} */ id) => heightOf(first, lines[id].values[0]);
    const order = [...new Set([...this.inside, from])].sort(
      (a, b) => height(a) - height(b) || a - b,
    );
    const next = order[order.indexOf(from) + way] ?? from;
    this.point(next, this.shapes[next][0]);
  }

  go() {
    if (this.pointed !== undefined) {
      choose(this.model, this.pointed);
    }
  }
}
