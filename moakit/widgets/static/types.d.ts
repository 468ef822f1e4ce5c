// The data that Python and the browser share. Values are in the units that a person is shown.

/** A widget's traits, as anywidget hands them over. */
interface Model<Traits> {
  get<Name extends keyof Traits>(name: Name): Traits[Name];
  set<Name extends keyof Traits>(name: Name, value: Traits[Name]): void;
  save_changes(): void;
  on(event: string, listener: () => void): void;
}

/** What a click has chosen. `count` rises each time, so that Python hears a repeat too. */
interface Choosing {
  chosen: { id?: number; count?: number };
}

type Point = [number, number];

interface Tick {
  value: number;
  text: string;
}

interface Change {
  text: string;
  verdict: "better" | "worse" | "same";
}

/** One objective in the main view. */
interface Objective {
  name: string;
  unit: string;
  /** Each unit that may be typed, and how many of `unit` it is. */
  units: Record<string, number>;
  label: string;
  best: Tick;
  worst: Tick;
  ticks: Tick[];
  /** A dragged value is a multiple of this. */
  step: number;
  digits: number;
  now: Tick;
  last: Change;
  overall: Change;
}

/** One known solution. Its place in the list is its id. */
interface Line {
  values: number[];
  title: string;
  kind: "current" | "pinned" | "visited" | "seen";
}

interface AxesTraits extends Choosing {
  objectives: Objective[];
  lines: Line[];
  wishes: (number | null)[];
  limits: (number | null)[];
  holds: boolean[];
  takes_wishes: boolean;
  /** Why the text in a box is no number, or "". */
  mistake: string;
  cleared: number;
}

/** Where things lie in the main view. A height is 0 at an axis's worst value, and 1 at its best. */
interface Geometry {
  name: "columns" | "rows" | "scatter";
  at(axis: number, height: number): Point;
  heightAt(axis: number, point: Point): number;
  /** The corners of a solution's line, or its one point. */
  shape(heights: number[]): Point[];
  isUpright(axis: number): boolean;
}

/** An axis of a chart. */
interface Extent {
  label: string;
  low: number;
  high: number;
  ticks: Tick[];
}

interface Pointable {
  /** The lines of its tooltip. */
  tip?: string[];
  id?: number;
}

interface Path extends Pointable {
  points: Point[];
  colour: string;
  look?: string;
}

interface Spot extends Pointable {
  at: Point;
  colour: string;
  look?: string;
  name?: string;
  /** The id of its line in the main view. */
  line?: number;
}

interface Scene {
  title: string;
  x: Extent;
  y: Extent;
  height: number;
  /** For a map: the length of one unit of x, in units of y. */
  aspect?: number;
  paths: Path[];
  spots: Spot[];
  legend: { name: string; colour: string; look?: string }[];
}

interface ChartTraits extends Choosing {
  scene: Scene | null;
}

interface Visit {
  parent: number | null;
  text: string;
  line: number;
  pinned: boolean;
}

interface HistoryTraits extends Choosing {
  visits: Visit[];
  current: number;
}
