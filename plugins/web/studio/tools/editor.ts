/** The selection, and all that can be done to it. The page only says what to change; the library finds the curve. */

import { sizeOf } from "../canvas/boxes";
import type { Stage } from "../canvas/stage";
import type { Gesture } from "../canvas/pointer";
import {
  editOf,
  freeKey,
  idOfAdded,
  withoutEditsOf,
  withOwnCurve,
  withRemoved,
  withShape,
} from "../state/edits";
import type { Studio } from "../state/studio";
import { curveSettings, filtered, readingOf } from "../state/work";
import { Lane } from "../workers/lane";
import type { Change, OwnCurve, Path, Piece, Point, Reshaped, XY } from "../workers/protocol";

/** The only selected path, with its points, and perhaps one of them. */
export interface Held {
  path: Path;
  shape: Reshaped;
  point?: number;
}

type Drag = Required<Pick<Gesture, "move" | "end" | "cancel">>;

const pieceOf = ({ controls, closed, points, isSpline }: Piece): Piece => ({
  controls: points ? [] : controls,
  closed,
  points,
  isSpline,
});

export const placesOf = (points: readonly Point[]): XY[] => points.map(({ x, y }) => [x, y]);

export class Editor {
  /** The selected paths, in paint order. */
  selected: readonly Path[] = [];
  held: Held | undefined;
  /** Stands in for Shift where there are no keys. */
  isAdding = false;

  readonly #studio: Studio;
  readonly #stage: Stage;
  /** Apart from the studio's, so that a drag never waits for the whole drawing. */
  readonly #lane = new Lane();
  /** Edits wait their turn, since each starts from the one before. */
  #queue: Promise<unknown> = Promise.resolve();
  #ids = new Set<number>();
  /** The paths that the selection was last looked up in, and the reading that its ids belong to. */
  #paths: readonly Path[] = [];
  #reading: [unknown, string] | undefined;

  constructor(studio: Studio, stage: Stage) {
    this.#studio = studio;
    this.#stage = stage;
    studio.on("state", this.#follow.bind(this));
  }

  get canJoin(): boolean {
    const [first, second, third] = this.selected;
    const hasEnds = (path: Path): boolean => !path.closed && !path.hasHeights && path.copies === 1;
    return first !== undefined && second !== undefined && !third && hasEnds(first) && hasEnds(second);
  }

  /** If that is one path, `point` chooses among its points. */
  select(paths: readonly Path[], point?: (places: XY[]) => number | undefined): void {
    this.#enqueue(() => this.#select(paths, point));
  }

  /** Adds paths to the selection, or takes them out if it has them all. */
  toggle(paths: readonly Path[]): void {
    this.#enqueue(() => {
      const ids = new Set(paths.map(({ id }) => id));
      const others = this.selected.filter(({ id }) => !ids.has(id));
      return this.#select(others.length + ids.size === this.selected.length ? others : [...others, ...paths]);
    });
  }

  /** Selects the next or the previous point, going on into the neighbouring path. */
  step(by: 1 | -1): void {
    this.#enqueue(async () => {
      const { held, selected } = this;
      const { paths } = this.#studio;
      const point = (held?.point ?? -1) + by;
      const index = selected[0] ? paths.indexOf(selected[0]) + by : 0;
      if (held?.shape.points[point]) this.#hold({ ...held, point });
      else
        await this.#select(paths.slice(index % paths.length).slice(0, 1), (all) =>
          by > 0 ? 0 : all.length - 1,
        );
    });
  }

  /** Makes the change that this function asks of the held path, if it asks for one. */
  change(choose: (held: Held) => Change | undefined, gesture?: string): void {
    this.#enqueue(async () => {
      const held = await this.#freshlyHeld();
      const change = held && choose(held);
      if (held && change) this.#commit(held.path, await this.#reshape(held.path, change), { gesture });
    });
  }

  /** The same for a change of the selected point. */
  changePoint(choose: (point: number) => Change, gesture?: string): void {
    this.change(({ point }) => (point === undefined ? undefined : choose(point)), gesture);
  }

  /** Selects a path and one of its points at the first move, and drags that. So a mere click changes nothing. */
  grab(path: Path, choose: (places: XY[]) => number | undefined, from: XY): Drag {
    let drag: Drag | undefined;
    return {
      move: (to): void => {
        if (!drag) this.select([path], choose);
        drag ??= this.#drag(from);
        drag.move(to);
      },
      end: (): void => drag?.end(),
      cancel: (): void => drag?.cancel(),
    };
  }

  /** Drags the selected point; without one, a new point where the curve is nearest to `from`. */
  #drag(from: XY): Drag {
    let to = from;
    let state: "held" | "ended" | "cancelled" = "held";
    let wake = (): void => undefined;
    const signal = (next: typeof state): void => {
      state = next;
      wake();
    };
    this.#enqueue(async () => {
      const held = await this.#freshlyHeld();
      if (!held) return;
      const { work } = this.#studio;
      const start = held.point === undefined ? await this.#reshape(held.path, { add: from }) : held.shape;
      const point = held.point ?? start.point ?? 0;
      let last: { to: XY; shape: Reshaped } | undefined;
      while (state !== "cancelled") {
        if (to !== last?.to) {
          const [target, by] = [to, [to[0] - from[0], to[1] - from[1]] as const];
          last = {
            to: target,
            shape: await this.#reshape({ ...held.path, ...start }, { move: { point, by } }),
          };
          this.held = { ...held, shape: last.shape, point };
          this.#stage.draft = { ...held.path, ...last.shape, colour: held.path.colour };
          this.#stage.repaint();
        } else if (state === "ended") break;
        else await new Promise<void>((resolve) => (wake = resolve));
      }
      // An undo or a new file in the middle of a drag has taken its path away.
      if (last && state === "ended" && work === this.#studio.work) this.#commit(held.path, last.shape, {});
      else this.#hold(held);
    });
    return {
      move: (place): void => {
        to = place;
        wake();
      },
      end: signal.bind(null, "ended"),
      cancel: signal.bind(null, "cancelled"),
    };
  }

  /** Deletes the selected point, or else the selected paths. */
  remove(): void {
    this.#enqueue(async () => {
      const held = await this.#freshlyHeld();
      const fewest = this.#studio.display.tool === "draw" ? 1 : 2;
      if (held?.point !== undefined && held.shape.points.length > fewest) {
        this.#commit(held.path, await this.#reshape(held.path, { remove: held.point }), {});
      } else if (this.selected.length > 0) {
        const { work, paths } = this.#studio;
        const left = paths.filter(({ id }) => !this.#ids.has(id));
        const exact = this.selected.every(({ copies }) => copies === 1);
        this.#studio.edit(withRemoved(work.edits, this.selected), left, { exact });
        await this.#select([]);
      }
    });
  }

  join(): void {
    this.#enqueue(async () => {
      await this.#studio.pathsSettled();
      // The larger gives its width and its colour.
      const breadth = ({ box }: Path): number => Math.max(...sizeOf(box));
      const [first, second] = this.selected.toSorted((a, b) => breadth(b) - breadth(a));
      if (!first || !second || !this.canJoin) return;
      this.#commit(first, await this.#reshape(first, { join: pieceOf(second) }), { joined: second });
    });
  }

  /** Adds a path through these places, or within `tolerance` of them. Only the first kind is then selected. */
  add(places: readonly XY[], { closed = false, tolerance = 0 }): void {
    this.#enqueue(async () => {
      const studio = this.#studio;
      await studio.pathsSettled();
      const points = places.map(([x, y]) => ({ x, y }));
      const shape = await this.#reshape({ controls: [], closed, points, isSpline: true });
      const key = freeKey(studio.work.edits);
      const id = idOfAdded(key);
      const path = { ...shape, id, shape: id, names: [], edit: key, copies: 1 };
      const edits = [...studio.work.edits, { key, tolerance, closed: shape.closed, points: shape.kept }];
      this.#ids = new Set(tolerance > 0 ? [] : [id]);
      this.held = tolerance > 0 ? undefined : { path, shape, point: 0 };
      studio.edit(edits, [...studio.paths, path], { exact: tolerance === 0 });
    });
  }

  /** Smooths the selection in its own way. */
  setCurve(own: OwnCurve, gesture?: string): void {
    const studio = this.#studio;
    const { edits, paths } = withOwnCurve(studio.work.edits, this.selected, own);
    const changed = new Map(paths.map((path) => [path.id, path]));
    const all = studio.paths.map((path) => changed.get(path.id) ?? path);
    if (this.held) this.held = { ...this.held, point: undefined };
    studio.edit(edits, all, { exact: false, gesture });
  }

  /** Takes back all that was done to the selected paths of the input. */
  reset(): void {
    const { work } = this.#studio;
    const read = this.selected.filter(({ names }) => names.length > 0);
    this.#studio.change({ ...work, edits: withoutEditsOf(work.edits, read) });
  }

  /** The held path with one more point at its end; nothing if a newer request overtook this one. */
  async preview(place: XY): Promise<Reshaped | undefined> {
    return this.held && (await this.#ask(this.held.path, { append: place }, "preview"))?.reply;
  }

  /** Resolves once the edits that were asked for are made. */
  async idle(): Promise<void> {
    await this.#queue;
  }

  #enqueue(task: () => unknown): void {
    const done = this.#queue.then(task);
    this.#studio.attempt(done);
    this.#queue = done.catch(() => (this.#stage.draft = undefined));
  }

  /** Keeps the selection on the same paths while results come and go. */
  #follow(): void {
    const { work, display, paths } = this.#studio;
    const [data, reading] = [work.source.kind === "page" || work.source.data, readingOf(work)];
    const isSelecting = display.view === "smooth" && (display.tool === "edit" || display.tool === "draw");
    if (!isSelecting || data !== this.#reading?.[0] || reading !== this.#reading[1]) this.#ids.clear();
    this.#reading = [data, reading];
    if (paths === this.#paths && (this.#ids.size > 0 || this.selected.length === 0)) return;
    this.#lookUp();
    if (this.selected.length !== 1) this.held = undefined;
    if (this.selected.length === 1 && this.selected[0] !== this.held?.path)
      this.#enqueue(this.#pickUp.bind(this));
  }

  #lookUp(): void {
    this.#paths = this.#studio.paths;
    this.selected = this.#ids.size > 0 ? this.#paths.filter(({ id }) => this.#ids.has(id)) : [];
    this.isAdding &&= this.selected.length > 0;
  }

  async #select(paths: readonly Path[], choose?: (places: XY[]) => number | undefined): Promise<void> {
    this.#ids = new Set(paths.map(({ id }) => id));
    this.#lookUp();
    const held = await this.#pickUp();
    this.#hold(held && { ...held, point: choose?.(placesOf(held.shape.points)) });
  }

  /** Finds the points of the one selected path. */
  async #pickUp(): Promise<Held | undefined> {
    const [path, other] = this.selected;
    if (!path || other || path.hasHeights) return (this.held = undefined);
    if (path === this.held?.path) return this.held;
    const shape = await this.#reshape(path);
    if (path !== this.selected[0]) return this.#pickUp();
    const point = this.held?.path.id === path.id ? this.held.point : undefined;
    this.#hold({
      path,
      shape,
      point: point === undefined ? point : Math.min(point, shape.points.length - 1),
    });
    return this.held;
  }

  async #freshlyHeld(): Promise<Held | undefined> {
    await this.#studio.pathsSettled();
    return this.#pickUp();
  }

  #hold(held: Held | undefined): void {
    this.held = held;
    this.#stage.draft = undefined;
    this.#studio.emit("state");
  }

  #commit(path: Path, shape: Reshaped, { joined, gesture }: { joined?: Path; gesture?: string }): void {
    const studio = this.#studio;
    const { edits, path: changed } = withShape(studio.work.edits, path, shape, joined);
    const others = studio.paths.filter(({ id }) => id !== joined?.id);
    this.#ids = new Set([changed.id]);
    this.isAdding = false;
    this.held = { path: changed, shape, point: shape.point };
    this.#stage.draft = undefined;
    const paths = others.map((other) => (other.id === path.id ? changed : other));
    studio.edit(edits, paths, { exact: path.copies === 1, gesture });
  }

  async #reshape(path: Piece & Pick<Path, "edit">, change?: Change): Promise<Reshaped> {
    const answer = await this.#ask(path, change);
    if (!answer) throw new Error("The change was not made.");
    return answer.reply;
  }

  #ask(
    path: Piece & Pick<Path, "edit">,
    change?: Change,
    topic?: string,
  ): Promise<{ reply: Reshaped } | undefined> {
    const { work, display, result } = this.#studio;
    const { curve, tension } = editOf(work.edits, path) ?? {};
    const settings = filtered(curveSettings(work), (name) => ["curve", "tension", "corners"].includes(name));
    const placing = result?.drawing?.placing ?? [1, 0, 0, 1, 0, 0];
    const reshape = { path: pieceOf(path), own: { curve, tension }, change, placing, comb: display.comb };
    return this.#lane.run("reshape", { settings, reshape }, { topic });
  }
}
