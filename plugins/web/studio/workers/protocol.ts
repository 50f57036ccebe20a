/** What the page asks of its workers, and their answers. The other side is `shell/src/studio.rs` and `src/studio`. */

/** Options under their flags' names. */
export type Settings = Readonly<Record<string, string | number | boolean | readonly string[] | undefined>>;

export type Format = "svg" | "dxf" | "gcode" | "hpgl";

/** Millimetres, Y up. */
export type XY = readonly [x: number, y: number];
export type Box = readonly [left: number, bottom: number, right: number, top: number];

/** The page only hands these back: where the input's millimetres lie in the piece, and which path of it is meant. */
export type Placing = readonly number[];
export type PathName = object;

export interface Point {
  x: number;
  y: number;
  tension?: number;
}

export type Family = "nu" | "hobby" | "linear";

/** What an edit says of its curve, instead of the drawing's settings. A tolerance of 0 is none. */
export interface OwnCurve {
  curve?: Family;
  tolerance?: number;
  tension?: number;
}

export interface Outline {
  /** The x and y of 3n + 1 control points. */
  controls: readonly number[];
  box: Box;
  closed: boolean;
  colour?: string;
  /** Of each tooth of the curvature comb: its foot's x and y, and the curvature vector's. */
  comb?: readonly number[];
}

/** What the library needs to change a path. */
export interface Piece {
  controls: readonly number[];
  closed: boolean;
  points?: readonly Point[];
  /** Whether it is the spline through its points. If not, their handles give it. */
  isSpline: boolean;
}

export interface Path extends Outline, Piece {
  /** It stays while the input is read the same way. */
  id: number;
  /** The paths of one shape are neighbours in the list, and are filled together. */
  shape: number;
  names: readonly PathName[];
  /** The library gives the index of its edit, and the page makes that the edit's key. */
  edit?: number;
  hasHeights?: boolean;
  /** What it was, as the x and y of a polyline. */
  original?: readonly number[];
  wasPoints?: boolean;
  /** How often its element is drawn. */
  copies: number;
  fill?: CanvasFillRule;
  /** Of its stroke. */
  width?: number;
}

export interface Drawing {
  paths: readonly Path[];
  /** What is written, unless a picture shows that or it is just the paths. */
  lines?: readonly Outline[];
  placing: Placing;
  /** Millimetres of the piece to one of an edit. */
  scale: number;
  nodes: number;
  nodesBefore: number;
}

export interface Job {
  /** Each stretch with the tool on, in order. */
  strokes: readonly Outline[];
  tabs: readonly XY[];
  /** From the largest. */
  cutouts: readonly (Outline & { isHole: boolean })[];
  openEnds: readonly XY[];
  /** The `origin` that puts it where it is. */
  corner: XY;
  stats?: { drawn_length: number; travel_length: number; estimated_seconds: number };
}

export type Grouping = "layers" | "colours";

export interface RowValues {
  cut: boolean;
  /** In percent. */
  power: number;
  feed: number;
  passes: number;
}

export interface Row extends RowValues {
  name: string;
  label: string;
  colour?: string;
}

/** What the user has set in the rows of a cutting job. */
export interface Setup {
  by?: Grouping;
  rows: Readonly<Record<string, Partial<RowValues>>>;
}

export interface Cure {
  option: string;
  value?: string | boolean;
}

export interface Remark {
  level: "error" | "warning" | "hint";
  text: string;
  cures: readonly Cure[];
}

export interface Shown {
  bounds: Box;
  page?: Box;
  paper: string;
  drawing?: Drawing;
  /** Where the files of these names lie: the SVG that is downloaded, and the picture that was traced. */
  picture?: Box;
  backdrop?: Box;
  job?: Job;
  machine?: { feed: number; kerf: number; tabs: number; bed?: XY; maxPower?: number };
  palette?: { colours: readonly [colour: string, pen: string][]; pens: string[]; layers: string[] };
  rows?: Record<Grouping, readonly Row[]> & { usual: Grouping };
  /** Why the file cannot be written. */
  refusal?: Remark;
  remarks: readonly Remark[];
}

/** One conversion of the attached file. */
export interface Order {
  order: { name: string; preset?: "plot" | "cut"; settings: Settings };
  setup?: Setup;
}

/** An order as it is typed, with files in place of their contents. */
export interface Command {
  arguments: string[];
  settings: Settings;
}

export interface Machine {
  name: string;
  description: string;
  cuts: boolean;
}

export type Change =
  | { move: { point: number; by: XY } }
  | { add: XY }
  | { halve: number }
  | { append: XY }
  | { remove: number }
  | { tension: { point: number; tension: number } }
  | { corner: number }
  | { closed: boolean }
  | { join: Piece };

export interface Reshaped extends Outline, Piece {
  points: readonly Point[];
  /** The indices of the points at which it has a corner. */
  corners: readonly number[];
  /** The points as an edit keeps them. */
  kept: readonly Point[];
  point?: number;
}

export interface Operations {
  show: {
    request: { job: Order; name: string; comb: boolean; command: Command };
    reply: { shown: Shown; command: string; profile: string | null };
  };
  /** Its files are those of `-o name`. */
  write: { request: { job: Order; name: string }; reply: null };
  /** The `origin` under which the drawing keeps its middle when it is turned so. */
  turned: { request: { job: Order; degrees: number }; reply: XY };
  reshape: {
    request: {
      settings: Settings;
      reshape: { path: Piece; own: OwnCurve; change?: Change; placing: Placing; comb: boolean };
    };
    reply: Reshaped;
  };
  /** Refuses settings that cannot be read. */
  check: { request: Settings; reply: null };
  machines: { request: null; reply: Machine[] };
}

export interface Attached {
  input?: Blob;
  fonts?: readonly Blob[];
}

export interface Question extends Attached {
  module: WebAssembly.Module;
  /** Which of the two modules it is. */
  readsPdf: boolean;
  request: object;
}

export interface Answer<T> {
  reply: T;
  files: [name: string, bytes: Uint8Array<ArrayBuffer>][];
}

export type Response = Answer<unknown> | { refusal: Remark };

/** The library's reason for giving no answer. */
export class Refusal extends Error {
  readonly remark: Remark;

  constructor(remark: Remark) {
    super(remark.text);
    this.remark = remark;
  }
}

export function remarkOf(error: unknown): Remark {
  if (error instanceof Refusal) return error.remark;
  return { level: "error", text: error instanceof Error ? error.message : String(error), cures: [] };
}
