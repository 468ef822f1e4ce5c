// Small helpers for making elements. Text is only ever set as text, so a user's names stay text.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Element} parent
 * @param {Tag} tag
 */
export function html(parent, tag, className = "", text = "") {
  const element = document.createElement(tag);
  element.className = className;
  element.textContent = text;
  parent.append(element);
  return element;
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Element} parent
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 */
export function svg(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  set(element, attributes);
  element.textContent = text;
  parent.append(element);
  return element;
}

/**
 * @param {Element} element
 * @param {Record<string, string | number | boolean>} attributes
 */
export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }
}

/**
 * Make a text smaller if it is longer than its room.
 * @param {SVGTextElement} text
 * @param {number} room
 */
export function shrinkTo(text, room) {
  const length = text.getComputedTextLength();
  if (length > room) {
    text.style.fontSize = `${(parseFloat(getComputedStyle(text).fontSize) * room) / length}px`;
  }
}

/**
 * The `d` of a path through these points. One point alone shows as a dot, given round ends.
 * @param {Point[]} points
 */
export function through(points) {
  const corners = points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`);
  return `M${corners.join("L")}${points.length === 1 ? "h0.01" : ""}`;
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

/**
 * Where the pointer is within an element.
 * @param {MouseEvent} event
 * @param {Element} element
 * @returns {Point}
 */
export function pointerIn(event, element) {
  const box = element.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

/**
 * How far a point lies from a line with these corners.
 * @param {Point} point
 * @param {Point[]} corners
 */
export function distanceTo([x, y], corners) {
  let least = Infinity;
  corners.forEach(([fromX, fromY], i) => {
    const [toX, toY] = corners[i + 1] ?? corners[i];
    const [dx, dy] = [toX - fromX, toY - fromY];
    const along = clamp(((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy || 1), 0, 1);
    least = Math.min(least, Math.hypot(fromX + along * dx - x, fromY + along * dy - y));
  });
  return least;
}

/**
 * Show these lines beside a point of the tooltip's parent, or with none, hide it.
 * @param {HTMLElement} tip
 * @param {string[]} lines
 * @param {Point} point
 */
export function showTip(tip, lines, [x, y] = [0, 0]) {
  tip.replaceChildren();
  tip.hidden = lines.length === 0;
  for (const line of lines) {
    html(tip, "div", "", line);
  }
  const { clientWidth = 0, clientHeight = 0 } = tip.parentElement ?? {};
  const fitsRight = x + 14 + tip.offsetWidth <= clientWidth;
  tip.style.left = `${Math.max(0, fitsRight ? x + 14 : x - 14 - tip.offsetWidth)}px`;
  tip.style.top = `${Math.max(0, Math.min(y + 10, clientHeight - tip.offsetHeight))}px`;
}

/** @param {Element} parent */
export function makeTip(parent) {
  const tip = html(parent, "div", "moakit-tip");
  tip.hidden = true;
  set(tip, { role: "status" }); // so that a screen reader says it
  return tip;
}

/**
 * Tell Python what was clicked.
 * @param {Model<Choosing>} model
 * @param {number} id
 */
export function choose(model, id) {
  model.set("chosen", { id, count: (model.get("chosen").count ?? 0) + 1 });
  model.save_changes();
}

/**
 * Light up a line in the main view of the explorer that an element is in. It needs no kernel.
 * @param {Element} element
 * @param {number | undefined} line
 */
export function pointAtLine(element, line) {
  const axes = element.closest(".moakit-explorer")?.querySelector(".moakit-axes");
  axes?.dispatchEvent(new CustomEvent("moakit-point", { detail: line }));
}

/**
 * The way that a key moves in a list or along an axis: 1, -1, or 0 for any other key.
 * @param {KeyboardEvent} event
 */
export function wayOf(event) {
  if (["ArrowUp", "ArrowRight", "PageUp"].includes(event.key)) {
    return 1;
  }
  return ["ArrowDown", "ArrowLeft", "PageDown"].includes(event.key) ? -1 : 0;
}

/**
 * A key has been used here, so the page must not scroll, nor the notebook act on it.
 * @param {Event} event
 */
export function consume(event) {
  event.preventDefault();
  event.stopPropagation();
}
