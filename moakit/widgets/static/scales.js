// The axes of the main view, with their numbers.

import { shrinkTo, svg, through } from "./dom.js";
import { heightOf } from "./numbers.js";

/**
 * @param {SVGElement} layer
 * @param {Geometry} geometry
 * @param {Objective[]} objectives
 */
export function drawScales(layer, geometry, objectives) {
  layer.replaceChildren();
  objectives.forEach((objective, axis) => {
    svg(layer, "path", { d: through([geometry.at(axis, 0), geometry.at(axis, 1)]) });
    drawTicks(layer, geometry, objective, axis);
    if (geometry.name === "scatter") {
      drawTitle(layer, geometry, objective, axis);
    }
  });
  if (geometry.name === "columns") {
    svg(layer, "text", { x: -52, y: geometry.at(0, 1)[1] - 15 }, "best");
    svg(layer, "text", { x: -52, y: geometry.at(0, 0)[1] + 28 }, "worst");
  }
}

/**
 * The two ends come first. A number that would run into an earlier one is left out.
 * @param {SVGElement} layer
 * @param {Geometry} geometry
 * @param {Objective} objective
 * @param {number} axis
 */
function drawTicks(layer, geometry, objective, axis) {
  const isUpright = geometry.isUpright(axis);
  const ends = geometry.name === "scatter" ? [] : [objective.best, objective.worst];
  /** @type {[number, number][]} the middle and half the size of each number, along the axis */
  const taken = [];
  for (const tick of [...ends, ...objective.ticks]) {
    const [x, y] = geometry.at(axis, heightOf(objective, tick.value));
    const half = 3.1 * tick.text.length;
    const end = ends.indexOf(tick);
    const [right, down] = offsetOf(geometry, isUpright, end, half);
    const [place, size] = isUpright ? [y, 8] : [x + right, half + 4];
    if (taken.every(([other, room]) => Math.abs(other - place) >= room + size)) {
      taken.push([place, size]);
      svg(layer, "path", { d: isUpright ? `M${x - 3},${y}h6` : `M${x},${y - 3}v6` });
      svg(layer, "text", { x: x + right, y: y + down, "text-anchor": "middle" }, tick.text);
    }
  }
}

/**
 * How far a number's middle lies from its tick, so that it keeps clear of the handles.
 * @param {Geometry} geometry
 * @param {boolean} isUpright
 * @param {number} end 0 for the best end, 1 for the worst, and -1 between them
 * @param {number} half of the number's width
 * @returns {Point}
 */
function offsetOf(geometry, isUpright, end, half) {
  if (geometry.name === "scatter") {
    return isUpright ? [-13 - half, 3.5] : [0, 22];
  }
  if (end === -1) {
    return isUpright ? [10 + half, 3.5] : [0, 15];
  }
  if (isUpright) {
    return [0, end === 0 ? -15 : 28];
  }
  return [end === 0 ? 6 - half : half - 6, 15];
}

/**
 * @param {SVGElement} layer
 * @param {Geometry} geometry
 * @param {Objective} objective
 * @param {number} axis
 */
function drawTitle(layer, geometry, { label, best, worst }, axis) {
  const [x, y] = geometry.at(axis, 0.5);
  const upright = `translate(11,${y}) rotate(-90)`;
  const transform = geometry.isUpright(axis) ? upright : `translate(${x},${y + 38})`;
  const title = `${label}, ${best.value > worst.value ? "more" : "less"} is better`;
  const [[fromX, fromY], [toX, toY]] = [geometry.at(axis, 0), geometry.at(axis, 1)];
  const text = svg(layer, "text", { transform, "text-anchor": "middle", class: "title" }, title);
  shrinkTo(text, 1.15 * Math.hypot(toX - fromX, toY - fromY));
}
