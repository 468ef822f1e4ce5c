// The tree of visited solutions as a list, with a line from each to the one that it came from.

import { choose, clamp, consume, html, pointAtLine, set, svg, wayOf } from "./dom.js";

const LANE = 12; // pixels between two branches
const MOST_LANES = 8;

/** @param {{ model: Model<HistoryTraits>, el: HTMLElement }} widget */
function render({ model, el }) {
  const list = html(el, "div", "moakit-history tex2jax_ignore mathjax_ignore");
  set(list, { role: "listbox", "aria-label": "The visited solutions", tabindex: 0 });
  /** @type {HTMLElement[]} */
  let rows = [];

  function show() {
    if (el.clientWidth === 0) {
      return;
    }
    const visits = model.get("visits");
    const current = model.get("current");
    const lanes = lanesOf(visits);
    list.replaceChildren();
    list.style.paddingLeft = `${LANE * (Math.max(...lanes) + 1.5)}px`;
    rows = visits.map(({ text, line, pinned }, number) => {
      const row = html(list, "div", "", `${pinned ? "★ " : ""}${text}`);
      set(row, { role: "option", "aria-selected": number === current });
      row.addEventListener("click", () => choose(model, number));
      row.addEventListener("pointerenter", () => pointAtLine(el, line));
      row.addEventListener("pointerleave", () => pointAtLine(el, undefined));
      return row;
    });

    const tree = svg(list, "svg", { "aria-hidden": "true" });
    const places = rows.map((row, number) => [LANE * (lanes[number] + 0.7), row.offsetTop + 11]);
    visits.forEach(({ parent }, number) => {
      const [x, y] = places[number];
      const [fromX, fromY] = places[parent ?? number];
      svg(tree, "path", { d: `M${fromX},${fromY}L${x},${Math.min(fromY + 10, y)}V${y}` });
      svg(tree, "circle", { cx: x, cy: y, r: number === current ? 4.5 : 3 });
    });
    scrollTo(rows[current]);
  }

  /**
   * Only the list scrolls. `scrollIntoView` would move the whole notebook too.
   * @param {HTMLElement | undefined} row
   */
  function scrollTo(row) {
    if (row) {
      const lowest = row.offsetTop + row.offsetHeight - list.clientHeight;
      list.scrollTop = clamp(list.scrollTop, lowest, row.offsetTop);
    }
  }

  list.addEventListener("keydown", (event) => {
    if (wayOf(event)) {
      consume(event);
      choose(model, clamp(model.get("current") - wayOf(event), 0, rows.length - 1));
    }
  });
  model.on("change:visits", show);
  model.on("change:current", show);
  const watcher = new ResizeObserver(() => requestAnimationFrame(show));
  watcher.observe(el);
  return () => watcher.disconnect();
}

/**
 * A solution's first child stays in its lane. Each later one takes the next lane that is free.
 * @param {Visit[]} visits
 */
function lanesOf(visits) {
  const lanes = [0];
  const lastIn = [0]; // for each lane, the last solution that lies in it
  visits.forEach(({ parent }, number) => {
    if (parent !== null) {
      const free = lastIn.findIndex((last, lane) => last <= parent && lane >= lanes[parent]);
      lanes[number] = Math.min(free < 0 ? lastIn.length : free, MOST_LANES - 1);
      lastIn[lanes[number]] = number;
    }
  });
  return lanes;
}

export default { render };
