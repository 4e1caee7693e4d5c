// The data that model.py and panel.py write into the page.

/** JSON has no NaN or infinity, so these are written as text. */
export type JsonNumber = number | string;

/** A constant, a constant for each of the three cases, or an operation on earlier nodes. */
export type GraphNode = JsonNumber | { cases: JsonNumber[] } | Step;

/** The operation's name and its arguments. A root search also has the function whose root it finds. */
export type Step = [name: string, args: number[], residual?: Residual];

/** A graph whose first nodes are the unknown and the search's other arguments. */
export interface Residual {
  nodes: GraphNode[];
  result: number;
}

export interface LineData {
  node: number;
  label: string;
  unit: string;
  formula?: string;
  uses?: string[];
  origin?: string;
  optional?: boolean;
}

export interface Bounds {
  low: JsonNumber;
  high: JsonNumber;
  lowIncluded: boolean;
  highIncluded: boolean;
  whole: boolean;
  rule: string;
}

export interface ModelData {
  nodes: GraphNode[];
  lines: Record<string, LineData>;
  bounds: Bounds[];
  /** The lines that have bounds, each with its position in `bounds`. */
  bounded: [line: string, bounds: number][];
  checks: [node: number, isError: boolean, message: string][];
}

/** How a value is printed: divided by `divisor`, and rounded to `decimals`. */
export interface Scale {
  divisor: number;
  unit: string;
  decimals: number;
}

export interface FigureData {
  line: string;
  label: string;
  scale: Scale;
}

export interface VariantData {
  name: string;
  model: ModelData;
  /** The first figure is the headline. */
  figures: FigureData[];
  /** What each part adds to the headline, and the line that explains it. A remainder may be left. */
  parts: { line: string; node: number }[];
  /** In a comparison, the node by which this variant is ranked. */
  ranked: number | null;
}

export interface ControlData {
  path: string;
  label: string;
  /** Why the input cannot be changed on the page; empty if it can. */
  fixed: string;
  /** The original value as text, for an input that is fixed. */
  written: string;
  value: number;
  unit: string;
  /** The field's number divided by this is the value in the model: 100 for a percentage. */
  factor: number;
  slider: [low: number, high: number, step: number];
  /** The positions of the variants that have this value, and their description if these are not all. */
  variants: number[];
  scope: string;
  isOffered: boolean;
}

export interface PanelData {
  variants: VariantData[];
  controls: ControlData[];
  ranking: { line: string; label: string; scale: Scale; higherIsBetter: boolean } | null;
}
