// The explorer's main view: an axis for each objective, and a line for each known solution.

import { Cells } from "./cells.js";
import { html, svg } from "./dom.js";
import { geometryOf } from "./geometry.js";
import { Handles } from "./handles.js";
import { Lines } from "./lines.js";
import { mindManners } from "./manners.js";
import { written } from "./numbers.js";
import { drawScales } from "./scales.js";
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
  model.on("change:cleared", () => {
    cells.forget();
    show();
  });
  el.addEventListener("moakit-point", (event) => {
    lines.point(/** @type {CustomEvent} */ (event).detail ?? undefined);
  });
  const leaving = new AbortController();
  /** @type {Element | null} */
  let root = null; // not known until the view is in the page
  const watcher = new ResizeObserver(() => {
    if (!root && el.isConnected) {
      root = el.closest(".moakit-explorer") ?? el;
      mindManners(root, leaving.signal);
    }
    requestAnimationFrame(show);
  });
  watcher.observe(el);
  return () => {
    watcher.disconnect();
    leaving.abort();
  };
}

/**
 * @param {number} inside
 * @param {number} all
 */
function counted(inside, all) {
  const known = all === 1 ? "1 solution is known" : `${written(all)} solutions are known`;
  return inside < all ? `${known}, ${written(inside)} within the limits.` : `${known}.`;
}

export default { render };
