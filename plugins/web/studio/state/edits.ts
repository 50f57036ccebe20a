/** The list of edits, as docs/edits.md describes it. Where two name one path, the later holds. */

import type { OwnCurve, Path, PathName, Point, Reshaped } from "../workers/protocol";

export interface Edit extends OwnCurve {
  /** The page knows it by this, while others come and go. It is not in the file. */
  key: number;
  paths?: readonly PathName[];
  remove?: true;
  points?: readonly Point[];
  closed?: boolean;
}

type Edits = readonly Edit[];

const spelling = (name: PathName): string => JSON.stringify(name);

export function editOf(edits: Edits, path: Pick<Path, "edit">): Edit | undefined {
  return path.edit === undefined ? undefined : edits.find(({ key }) => key === path.edit);
}

export function freeKey(edits: Edits): number {
  return edits.reduce((most, { key }) => Math.max(most, key), 0) + 1;
}

/** An added path goes by its edit, since the library's numbers shift when an earlier one is deleted. */
export function idOfAdded(key: number): number {
  return -key;
}

export function isFreehand({ paths, tolerance, curve }: Edit): boolean {
  return !paths && curve === undefined && Boolean(tolerance);
}

/** Those of the input's paths that these stand for, each once. */
function namesOf(edits: Edits, paths: readonly Path[]): PathName[] {
  const names = paths.flatMap((path) => {
    const edit = editOf(edits, path);
    // A path that was joined by hand has also taken the place of others.
    return [...path.names, ...(edit?.points ? (edit.paths?.slice(1) ?? []) : [])];
  });
  return [...new Map(names.map((name) => [spelling(name), name])).values()];
}

/** Without what was done to these paths. An added one is then gone. */
export function withoutEditsOf(edits: Edits, paths: readonly Path[]): Edit[] {
  const keys = new Set(paths.map(({ edit }) => edit));
  const names = new Set(paths.flatMap((path) => path.names.map(spelling)));
  return edits.flatMap((edit) => {
    if (edit.points) return keys.has(edit.key) ? [] : [edit];
    const left = edit.paths?.filter((name) => !names.has(spelling(name))) ?? [];
    return left.length === edit.paths?.length ? [edit] : left.length > 0 ? [{ ...edit, paths: left }] : [];
  });
}

export function withRemoved(edits: Edits, paths: readonly Path[]): Edit[] {
  const [names, others] = [namesOf(edits, paths), withoutEditsOf(edits, paths)];
  return names.length > 0 ? [...others, { key: freeKey(edits), paths: names, remove: true }] : others;
}

/** `shape` takes the place of `path`, and of the `joined` one. */
export function withShape(
  edits: Edits,
  path: Path,
  shape: Reshaped,
  joined?: Path,
): { edits: Edits; path: Path } {
  const old = editOf(edits, path);
  const names = namesOf(edits, joined ? [path, joined] : [path]);
  const own: OwnCurve = shape.isSpline
    ? { curve: old?.curve, tension: old?.tension, tolerance: names.length > 0 ? old?.tolerance : 0 }
    : { curve: "linear", tolerance: 0 };
  const key = old?.points ? old.key : freeKey(edits);
  const edit = {
    key,
    paths: names.length > 0 ? names : undefined,
    ...own,
    closed: shape.closed,
    points: shape.kept,
  };
  const others = withoutEditsOf(edits, [...(old?.points ? [] : [path]), ...(joined ? [joined] : [])]);
  const { controls, box, closed, comb, points, isSpline } = shape;
  const id = names.length > 0 ? path.id : idOfAdded(key);
  return {
    // An added path keeps its place in the paint order.
    edits: old?.points ? others.map((other) => (other.key === key ? edit : other)) : [...others, edit],
    path: { ...path, id, edit: key, controls, box, closed, comb, points, isSpline },
  };
}

/** Smooths these paths in their own way, and gives them back with the keys of their edits. */
export function withOwnCurve(
  edits: Edits,
  paths: readonly Path[],
  own: OwnCurve,
): { edits: Edits; paths: Path[] } {
  const shapedKeys = new Set(edits.filter(({ points }) => points).map(({ key }) => key));
  const isShaped = (path: Path): boolean => shapedKeys.has(path.edit ?? NaN);
  const keys = new Set(paths.filter(isShaped).map(({ edit }) => edit));
  const read = paths.filter((path) => !isShaped(path));
  const others = withoutEditsOf(edits, read).map((edit) => {
    if (!keys.has(edit.key)) return edit;
    // A tolerance refits the curve that the handles give.
    const curve = own.curve ?? (edit.curve === "linear" ? edit.curve : undefined);
    return { ...edit, tension: undefined, ...own, curve };
  });
  const key = freeKey(edits);
  return {
    edits: read.length > 0 ? [...others, { key, paths: read.flatMap(({ names }) => names), ...own }] : others,
    paths: paths.map((path) => (isShaped(path) ? path : { ...path, edit: key })),
  };
}

const texts = new WeakMap<Edits, string>();

export function editsText(edits: Edits): string {
  const rows = (): string[] => edits.map((edit) => JSON.stringify({ ...edit, key: undefined }));
  const text = texts.get(edits) ?? `{"version":1,"edits":[\n${rows().join(",\n")}\n]}\n`;
  texts.set(edits, text);
  return text;
}

/** The edits of a file; nothing if it is another kind. The library judges each of them. */
export function editsIn(text: string): Edit[] | undefined {
  try {
    const { version, edits } = JSON.parse(text) as { version?: unknown; edits?: unknown };
    if (version !== 1 || !Array.isArray(edits)) return undefined;
    return edits.map((edit: object, index) => ({ ...edit, key: index + 1 }));
  } catch {
    return undefined;
  }
}
