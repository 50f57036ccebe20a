/** Undo and redo over values that are never changed in place. */

/** Steps kept. Each is stored on every change, so the list is bounded. */
const DEPTH = 100;

export interface Timeline<T> {
  past: readonly T[];
  present: T;
  future: readonly T[];
}

export function recorded<T>({ past, present }: Timeline<T>, next: T): Timeline<T> {
  return { past: [...past, present].slice(-DEPTH), present: next, future: [] };
}

export function undone<T>(timeline: Timeline<T>): Timeline<T> {
  const { past, present, future } = timeline;
  const previous = past.at(-1);
  return previous === undefined
    ? timeline
    : { past: past.slice(0, -1), present: previous, future: [present, ...future] };
}

export function redone<T>(timeline: Timeline<T>): Timeline<T> {
  const [next, ...future] = timeline.future;
  return next === undefined
    ? timeline
    : { past: [...timeline.past, timeline.present], present: next, future };
}
