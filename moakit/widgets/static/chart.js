// A chart of paths and spots that answer the pointer: a curve, a path's gains, or a map.

import {
  choose,
  consume,
  distanceTo,
  html,
  makeTip,
  pointAtLine,
  pointerIn,
  set,
  showTip,
  shrinkTo,
  svg,
  through,
  wayOf,
} from "./dom.js";

/**
 * Something that can be pointed at, with its corners in pixels.
 * @typedef {{ item: Path | Spot, corners: Point[], element: SVGElement }} Target
 */

const NEAR = 12; // pixels, within which the pointer means a spot or a path

/** @param {{ model: Model<ChartTraits>, el: HTMLElement }} widget */
function render({ model, el }) {
  el.classList.add("moakit-chart", "tex2jax_ignore", "mathjax_ignore");
  const legend = html(el, "div", "moakit-legend");
  const frame = html(el, "div", "moakit-frame");
  const picture = svg(frame, "svg", { tabindex: 0, role: "img" });
  const tip = makeTip(frame);
  /** @type {Target[]} */
  let targets = [];
  /** @type {Target | undefined} */
  let pointed;

  function show() {
    const scene = model.get("scene");
    picture.replaceChildren();
    legend.replaceChildren();
    frame.hidden = !scene;
    if (scene && frame.clientWidth > 0) {
      set(picture, { "aria-label": `${scene.title} Arrow keys read it. Enter chooses.` });
      targets = drawScene(picture, scene, frame.clientWidth);
      for (const { name, colour, look = "" } of scene.legend) {
        const entry = html(legend, "span");
        html(entry, "i", look).style.color = colour;
        entry.append(name);
      }
    }
    point(undefined);
  }

  /**
   * @param {Target | undefined} target
   * @param {Point} [place]
   */
  function point(target, place) {
    pointed?.element.classList.remove("pointed");
    pointed = target;
    target?.element.classList.add("pointed");
    picture.style.cursor = target?.item.id === undefined ? "" : "pointer";
    showTip(tip, target?.item.tip ?? [], place ?? target?.corners[0]);
    pointAtLine(el, target && "line" in target.item ? target.item.line : undefined);
  }

  /** @param {MouseEvent} event */
  function pointWith(event) {
    const place = pointerIn(event, picture);
    const spots = targets.filter(({ item }) => "at" in item);
    point(nearest(spots, place) ?? nearest(targets, place), place);
  }

  function go() {
    if (pointed?.item.id !== undefined) {
      choose(model, pointed.item.id);
    }
  }

  picture.addEventListener("pointermove", pointWith);
  picture.addEventListener("pointerleave", () => point(undefined));
  picture.addEventListener("blur", () => point(undefined));
  picture.addEventListener("click", (event) => {
    pointWith(event);
    go();
  });
  picture.addEventListener("keydown", (event) => {
    if (wayOf(event)) {
      consume(event);
      const next = pointed ? targets.indexOf(pointed) + wayOf(event) : 0;
      point(targets.at(next % targets.length));
    } else if (event.key === "Enter") {
      consume(event);
      go();
    }
  });
  model.on("change:scene", show);
  const watcher = new ResizeObserver(() => requestAnimationFrame(show));
  watcher.observe(el);
  return () => watcher.disconnect();
}

/**
 * @param {Target[]} targets
 * @param {Point} place
 */
function nearest(targets, place) {
  const distances = targets.map(({ corners }) => distanceTo(place, corners));
  const least = Math.min(...distances);
  return least <= NEAR ? targets[distances.indexOf(least)] : undefined;
}

/**
 * @param {SVGElement} picture
 * @param {Scene} scene
 * @param {number} width
 * @returns {Target[]}
 */
function drawScene(picture, scene, width) {
  const height = Math.min(scene.height, Math.max(220, 0.85 * width));
  set(picture, { width, height });
  const toPixels = scene.aspect
    ? trueToShape(scene, scene.aspect, width, height)
    : withAxes(picture, scene, width, height);

  const paths = scene.paths.map((item) => {
    const corners = item.points.map(toPixels);
    const element = svg(picture, "path", { d: through(corners), class: `path ${item.look ?? ""}` });
    element.style.color = item.colour;
    if (item.look === "directed") {
      drawArrows(picture, corners, item.colour);
    }
    return { item, corners, element };
  });
  const spots = scene.spots.map((item) => {
    const corners = [toPixels(item.at)];
    const element = svg(picture, "path", { d: through(corners), class: `spot ${item.look ?? ""}` });
    element.style.color = item.colour;
    return { item, corners, element };
  });
  drawNames(picture, spots, width);
  return [...spots, ...paths].filter(({ item }) => item.tip);
}

/**
 * Draw the two axes, and return how a point's values become pixels.
 * @param {SVGElement} picture
 * @param {Scene} scene
 * @param {number} width
 * @param {number} height
 * @returns {(point: Point) => Point}
 */
function withAxes(picture, { x, y }, width, height) {
  const left = 30 + 6 * Math.max(2, ...y.ticks.map((tick) => tick.text.length));
  const [right, top, bottom] = [width - 20, 8, height - 38];
  /** @type {(point: Point) => Point} */
  const toPixels = ([a, b]) => [
    left + ((a - x.low) / (x.high - x.low)) * (right - left),
    bottom - ((b - y.low) / (y.high - y.low)) * (bottom - top),
  ];
  const scales = svg(picture, "g", { class: "moakit-scales" });
  const middle = { "text-anchor": "middle" };
  svg(scales, "path", { d: `M${left},${top}V${bottom}H${right}` });
  let free = -Infinity; // where the last number on the x axis has ended
  for (const { value, text } of x.ticks) {
    const [at] = toPixels([value, 0]);
    svg(scales, "path", { d: `M${at},${bottom}v4` });
    if (at - 3.3 * text.length > free) {
      svg(scales, "text", { x: at, y: bottom + 16, ...middle }, text);
      free = at + 3.3 * text.length + 4;
    }
  }
  for (const { value, text } of y.ticks) {
    const [, at] = toPixels([0, value]);
    svg(scales, "path", { d: `M${left},${at}H${right}`, class: "grid" });
    svg(scales, "text", { x: left - 6, y: at + 3.5, "text-anchor": "end" }, text);
  }
  const title = { class: "title", ...middle };
  const across = { x: (left + right) / 2, y: height - 5, ...title };
  shrinkTo(svg(scales, "text", across, x.label), right - left + 30);
  const upright = `translate(11,${(top + bottom) / 2}) rotate(-90)`;
  shrinkTo(svg(scales, "text", { transform: upright, ...title }, y.label), bottom - top + 14);
  return toPixels;
}

/**
 * How a map's points become pixels: north up, and equally far in both directions.
 * @param {Scene} scene
 * @param {number} aspect
 * @param {number} width
 * @param {number} height
 * @returns {(point: Point) => Point}
 */
function trueToShape({ x, y }, aspect, width, height) {
  const zoom = Math.min(width / (aspect * (x.high - x.low)), height / (y.high - y.low));
  return ([a, b]) => [
    width / 2 + (a - (x.low + x.high) / 2) * aspect * zoom,
    height / 2 - (b - (y.low + y.high) / 2) * zoom,
  ];
}

/**
 * An arrowhead after each stretch of a route, to show the direction of travel.
 * @param {SVGElement} picture
 * @param {Point[]} corners
 * @param {string} colour
 */
function drawArrows(picture, corners, colour) {
  let since = 0;
  corners.slice(1).forEach(([x, y], i) => {
    const [dx, dy] = [x - corners[i][0], y - corners[i][1]];
    since += Math.hypot(dx, dy);
    if (since > 160) {
      since = 0;
      const turn = (Math.atan2(dy, dx) * 180) / Math.PI;
      const transform = `translate(${x - dx / 2},${y - dy / 2}) rotate(${turn})`;
      svg(picture, "path", { d: "M5,0L-4,4V-4Z", transform }).style.fill = colour;
    }
  });
}

/**
 * A name beside each spot that has one, on whichever side is free. The rest have their tooltips.
 * @param {SVGElement} picture
 * @param {{ item: Spot, corners: Point[] }[]} spots
 * @param {number} width
 */
function drawNames(picture, spots, width) {
  /** @type {[number, number, number][]} the middle and half the length of each name so far */
  const taken = [];
  for (const { item, corners } of spots) {
    const [[x, y]] = corners;
    const half = 3 * (item.name ?? "").length + 2;
    /** @type {Point[]} */
    const sides = [
      [x, y - 12],
      [x, y + 12],
      [x + half + 6, y],
      [x - half - 6, y],
    ];
    const isFree = (/** @type {Point} */ [a, b]) =>
      a > half &&
      a < width - half &&
      taken.every(([c, d, room]) => Math.abs(a - c) > half + room || Math.abs(b - d) > 11);
    const side = item.name ? sides.find(isFree) : undefined;
    if (side) {
      taken.push([...side, half]);
      svg(picture, "text", { x: side[0], y: side[1] + 3.5, class: "name" }, item.name);
    }
  }
}

export default { render };
