/** What an error blames: the options, the input, its size, or the job's fit to the machine. */
export type ErrorKind = "usage" | "input" | "limit" | "machine";

/** Where in an input something is. Numbers count from 1. */
export interface Place {
  line?: number;
  /** An SVG element's tag name. */
  tag?: string;
  /** An SVG element's `id`. */
  id?: string;
  path?: number;
  point?: number;
  /** A JSON pointer. */
  pointer?: string;
}

/** Why no result was made. The message names the place, the cause and what to do. */
export class FairlineError extends Error {
  override readonly name = "FairlineError";
  readonly kind: ErrorKind;
  readonly place: Place | undefined;

  constructor(kind: ErrorKind, message: string, place?: Place) {
    super(message);
    this.kind = kind;
    this.place = place;
  }
}

/** Something that the result's user should know. */
export interface Warning {
  kind: "left-out" | "assumption" | "geometry" | "hint";
  /** With its place, ready to show. */
  message: string;
  place?: Place;
  /** The options that the message advises, the likeliest first. Any one of them is enough. */
  advice?: Advice[];
}

/** An option that a warning advises. */
export interface Advice {
  /** Its flag without the leading `--`, such as `fit` or `no-crop`. */
  option: string;
  /** As on the command line. A switch has none, and nor has an option whose value only the user can say. */
  value?: string;
}
