// The three forms of the main view: upright axes, lying axes for little room, and a scatter.

/** The height at which a bracket waits while it sets no limit. */
export const PARKED = -0.07;

/**
 * @param {Geometry["name"]} name
 * @param {Objective[]} objectives
 * @param {number} width
 * @param {number} height
 * @returns {Geometry}
 */
export function geometryOf(name, objectives, width, height) {
  if (name === "scatter") {
    return scatter(objectives, width, height);
  }
  const middle = (/** @type {number} */ axis) => (axis + 0.5) / objectives.length;
  /** @type {[Point, Point][]} */
  const ends = objectives.map((_, axis) => {
    const [x, y] = [middle(axis) * width, middle(axis) * height];
    /** @type {[Point, Point]} */
    const upright = [
      [x, height - 30],
      [x, 26],
    ];
    /** @type {[Point, Point]} */
    const lying = [
      [12 + 0.065 * width, y],
      [0.96 * width - 8, y],
    ];
    return name === "columns" ? upright : lying;
  });
  const axes = straightAxes(ends);
  return { name, ...axes, shape: (heights) => heights.map((h, axis) => axes.at(axis, h)) };
}

/**
 * Values rise to the right and upwards, as in any chart, whichever way is better.
 * @param {Objective[]} objectives
 * @param {number} width
 * @param {number} height
 * @returns {Geometry}
 */
function scatter(objectives, width, height) {
  const longest = Math.max(...objectives[1].ticks.map((tick) => tick.text.length), 3);
  const [left, bottom] = [36 + 6 * longest, height - 42];
  const room = 0.075; // at both ends, for a parked bracket
  /** @type {[Point, Point][]} */
  const rising = [
    [
      [left + 8 + room * (width - left), bottom],
      [width - 8 - room * (width - left), bottom],
    ],
    [
      [left, bottom - 8 - room * bottom],
      [left, 8 + room * bottom],
    ],
  ];
  /** @type {[Point, Point][]} */
  const ends = rising.map(([low, high], axis) => {
    const moreIsBetter = objectives[axis].best.value > objectives[axis].worst.value;
    return moreIsBetter ? [low, high] : [high, low];
  });
  const axes = straightAxes(ends);
  return { name: "scatter", ...axes, shape: ([x, y]) => [[axes.at(0, x)[0], axes.at(1, y)[1]]] };
}

/**
 * @param {[Point, Point][]} ends for each axis, the places of its worst and its best value
 * @returns {Omit<Geometry, "name" | "shape">}
 */
function straightAxes(ends) {
  const isUpright = (/** @type {number} */ axis) => ends[axis][0][0] === ends[axis][1][0];
  return {
    isUpright,
    at(axis, height) {
      const [worst, best] = ends[axis];
      return [worst[0] + height * (best[0] - worst[0]), worst[1] + height * (best[1] - worst[1])];
    },
    heightAt(axis, point) {
      const [worst, best] = ends[axis];
      const along = isUpright(axis) ? 1 : 0;
      return (point[along] - worst[along]) / (best[along] - worst[along]);
    },
  };
}
