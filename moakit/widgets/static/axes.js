// The explorer's main view: an axis for each objective, and a line for each known solution.

import { Cells } from "./cells.js";
import { html, svg, through } from "./dom.js";
import { geometryOf } from "./geometry.js";
import { Handles } from "./handles.js";
import { Lines } from "./lines.js";
import { mindManners } from "./manners.js";
import { heightOf, written } from "./numbers.js";
import { Terms } from "./terms.js";

/** @param {{ model: Model<AxesTraits>, el: HTMLElement }} widget */
function render({ model, el }) {
  el.classList.add("moakit-axes", "tex2jax_ignore", "mathjax_ignore");
  const grid = html(el, "div");
  const count = html(el, "div", "moakit-count");
  const plot = html(grid, "div", "moakit-plot");
  const terms = new Terms(model, show);
  const lines = new Lines(plot, model);
  const scales = svg(plot, "svg", { class: "moakit-layer moakit-scales", "aria-hidden": "true" });
  const handles = new Handles(plot, model, terms);
  const cells = new Cells(grid, model, terms);
  /** @type {Geometry | undefined} */
  let geometry;
  let drawnFor = "";

  /** Lines are drawn again only if they, or the room for them, have changed. */
  function show() {
    if (el.clientWidth === 0) {
      return;
    }
    cells.fill();
    const name = cells.arrange(plot, el.clientWidth);
    const room = `${name} ${plot.clientWidth} ${plot.clientHeight}`;
    if (!geometry || room !== drawnFor) {
      drawnFor = room;
      geometry = geometryOf(name, model.get("objectives"), plot.clientWidth, plot.clientHeight);
      drawScales(scales, geometry, model.get("objectives"));
      lines.draw(geometry);
    }
    handles.draw(geometry);
    const now = model.get("objectives").map((objective) => objective.now.value);
    lines.brush(now.map((value, axis) => [terms.limits[axis], terms.holds[axis] ? value : null]));
    const known = counted(lines.inside.length, model.get("lines").length);
    const way = name === "rows" ? " Further right is better." : "";
    count.textContent = known + way;
  }

  function showAfresh() {
    geometry = undefined;
    show();
  }

  model.on("change:objectives", showAfresh);
  model.on("change:lines", showAfresh);
  model.on("change:takes_wishes", show);
  el.addEventListener("moakit-point", (event) => {
    lines.point(/** @type {CustomEvent} */ (event).detail ?? undefined);
  });
  const watcher = new ResizeObserver(() => {
    mindManners(el.closest(".moakit-explorer") ?? el);
    requestAnimationFrame(show);
  });
  watcher.observe(el);
  return () => watcher.disconnect();
}

/**
 * @param {number} inside
 * @param {number} all
 */
function counted(inside, all) {
  const known = all === 1 ? "1 solution is known" : `${written(all)} solutions are known`;
  return inside < all ? `${known}, ${written(inside)} within the limits.` : `${known}.`;
}

/**
 * Each axis with its numbers. Those that would run into a neighbour are left out.
 * @param {SVGElement} layer
 * @param {Geometry} geometry
 * @param {Objective[]} objectives
 */
function drawScales(layer, geometry, objectives) {
  layer.replaceChildren();
  const isScatter = geometry.name === "scatter";
  objectives.forEach((objective, axis) => {
    const isUpright = geometry.isUpright(axis);
    svg(layer, "path", { d: through([geometry.at(axis, 0), geometry.at(axis, 1)]) });
    /** @type {[number, number][]} */
    const taken = [];
    const ends = isScatter ? [] : [objective.best, objective.worst];
    for (const tick of [...ends, ...objective.ticks]) {
      const [x, y] = geometry.at(axis, heightOf(objective, tick.value));
      const [place, half] = isUpright ? [y, 8] : [x, 3.2 * tick.text.length + 5];
      if (taken.some(([other, room]) => Math.abs(other - place) < room + half)) {
        continue;
      }
      taken.push([place, half]);
      svg(layer, "path", { d: isUpright ? `M${x - 3},${y}h6` : `M${x},${y - 3}v6` });
      const beside = { x: x + (isScatter ? -13 : 11), y: y + 3.5 };
      const side = { "text-anchor": isScatter ? "end" : "start" };
      const below = { x, y: y + (isScatter ? 22 : 15), "text-anchor": "middle" };
      const above = { x, y: y - 15, "text-anchor": "middle" };
      const under = { x, y: y + 28, "text-anchor": "middle" };
      let where = isUpright ? { ...beside, ...side } : below;
      if (isUpright && ends.includes(tick)) {
        where = tick === objective.best ? above : under;
      }
      svg(layer, "text", where, tick.text);
    }
    if (geometry.name === "columns" && axis === 0) {
      svg(layer, "text", { x: -52, y: geometry.at(0, 1)[1] - 15 }, "best");
      svg(layer, "text", { x: -52, y: geometry.at(0, 0)[1] + 28 }, "worst");
    }
    if (isScatter) {
      const [x, y] = geometry.at(axis, 0.5);
      const sense = objective.best.value > objective.worst.value ? "more" : "less";
      const transform = isUpright ? `translate(11,${y}) rotate(-90)` : `translate(${x},${y + 38})`;
      const title = `${objective.label}, ${sense} is better`;
      svg(layer, "text", { transform, "text-anchor": "middle", class: "title" }, title);
    }
  });
}

export default { render };
