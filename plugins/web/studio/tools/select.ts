/** The Edit tool: picks paths by click and by box, drags their points, and shows what is selected. */

import { between } from "../canvas/boxes";
import { cubicsIn, INKS, type Brush } from "../canvas/brush";
import type { Content } from "../canvas/layer";
import { inSlices, isLight, jointsOf, MOST_MARKS } from "../canvas/paint-drawing";
import type { Gesture, Tool, Touch } from "../canvas/pointer";
import type { Stage } from "../canvas/stage";
import type { Studio } from "../state/studio";
import type { Box, Outline, Path, XY } from "../workers/protocol";
import { placesOf, type Editor } from "./editor";
import { nearestOf, pathsAt, pathsWithin } from "./picking";

/** In a drawing of lines with no more nodes than this, all are marked, and can be dragged at once. */
const FEW_NODES = 200;

const SELECTED_WIDTH = 1.75;

export class SelectTool implements Tool {
  readonly #studio: Studio;
  readonly #stage: Stage;
  readonly #editor: Editor;
  #hovered: readonly Path[] = [];
  #box: Box | undefined;

  constructor(studio: Studio, stage: Stage, editor: Editor) {
    this.#studio = studio;
    this.#stage = stage;
    this.#editor = editor;
    stage.foregrounds.push(this.#paint.bind(this));
    studio.on("state", () => {
      this.#hovered = [];
      stage.highlight = this.#highlight();
    });
  }

  press(pressed: Touch): Gesture {
    const editor = this.#editor;
    const touch = { ...pressed, hasShift: pressed.hasShift || editor.isAdding };
    const grip = touch.hasShift ? undefined : this.#gripAt(touch);
    const choose = (places: XY[]): number | undefined => nearestOf(this.#stage.camera, places, touch);
    const click = (): void => {
      const paths = grip ? [grip] : this.pathsAt(touch);
      // The first click takes a stroke whole, so that one key deletes it.
      const takesPoint = grip && (grip.isSpline || grip.id === editor.held?.path.id);
      if (touch.hasShift) editor.toggle(paths);
      else editor.select(paths, takesPoint ? choose : undefined);
    };
    return { ...(grip ? editor.grab(grip, choose, touch.at) : this.#boxFrom(touch)), click };
  }

  hover(touch?: Touch): void {
    const grip = touch && this.#gripAt(touch);
    const hovered = touch && !grip ? this.pathsAt(touch) : [];
    this.#stage.canvas.style.cursor = grip ? "move" : hovered.length > 0 ? "pointer" : "";
    if (hovered[0] === this.#hovered[0]) return;
    this.#hovered = hovered;
    this.#stage.repaint();
  }

  /** Adds a point on the curve, or makes the point that is there a corner or smooth again. */
  doubleClick(touch: Touch): void {
    this.#editor.change(({ path, point }) => {
      if (point !== undefined) return { corner: point };
      return this.#stage.brush().touches(path, touch.at, touch.reach) ? { add: touch.at } : undefined;
    });
  }

  pathsAt(touch: Touch): Path[] {
    const { paths, result } = this.#studio;
    return pathsAt(this.#stage.brush(), paths, touch, result?.pictureImage !== undefined);
  }

  /** The path that a drag from here would change: the held one, or one with a marked node here. */
  #gripAt(touch: Touch): Path | undefined {
    const { held } = this.#editor;
    const hasAt = (places: XY[]): boolean => nearestOf(this.#stage.camera, places, touch) !== undefined;
    if (held && hasAt(placesOf(held.shape.points))) return held.path;
    const marked = this.#marked().findLast((path) => hasAt(jointsOf(path)));
    return (
      marked ??
      (held && this.pathsAt(touch)[0] === held.path && this.#isOnLine(held.path, touch)
        ? held.path
        : undefined)
    );
  }

  #isOnLine(path: Path, { at, reach }: Touch): boolean {
    return this.#stage.brush().touches(path, at, reach);
  }

  #marked(): readonly Path[] {
    const { result, display, paths } = this.#studio;
    const isFew = (result?.drawing?.nodes ?? 0) <= FEW_NODES && !result?.pictureImage;
    return isFew && display.tool === "edit" ? paths.filter(({ hasHeights }) => !hasHeights) : [];
  }

  #boxFrom(touch: Touch): Gesture {
    const show = (box?: Box): void => {
      this.#box = box;
      this.#stage.repaint();
    };
    return {
      move: (to): void => {
        show(between(touch.at, to));
      },
      end: (): void => {
        const within = this.#box ? pathsWithin(this.#studio.paths, this.#box) : [];
        this.#editor.select(touch.hasShift ? [...this.#editor.selected, ...within] : within);
        show();
      },
      cancel: show,
    };
  }

  /** Of several paths, or of one that has no points to show. */
  #highlight(): Content | undefined {
    const { selected, held } = this.#editor;
    const bounds = this.#studio.result?.bounds;
    if (held || selected.length === 0 || !bounds) return undefined;
    const isFew = isLight(selected);
    const paint = (brush: Brush): Generator<void> =>
      inSlices(selected, cubicsIn, (path) => {
        if (isFew) paintSelected(brush, path);
        else brush.stroke(path, INKS.accent, SELECTED_WIDTH);
      });
    return { subject: selected.length, keys: [selected], bounds, isLight: isFew, paint };
  }

  #paint(brush: Brush): void {
    const { held } = this.#editor;
    const others = this.#marked().filter(({ id }) => id !== held?.path.id);
    brush.dots(others.flatMap(jointsOf), 2.5, INKS.white, INKS.black);
    for (const path of this.#hovered) brush.stroke(path, `${INKS.accent}80`, 3);
    if (this.#box) brush.box(this.#box, `${INKS.accent}14`, INKS.accent);
    if (!held) return;
    const { shape, point } = held;
    const places = placesOf(shape.points);
    const corners = new Set(shape.corners);
    paintSelected(brush, shape);
    const seen = [...places.entries()].filter(([, place]) => brush.sees([...place, ...place]));
    const radius = seen.length > FEW_NODES ? 2 : 3.75;
    for (const form of seen.length > MOST_MARKS ? [] : (["round", "square"] as const)) {
      const own = seen.filter(([index]) => corners.has(index) === (form === "square"));
      brush.dots(
        own.map(([, place]) => place),
        radius,
        INKS.white,
        INKS.accent,
        form,
      );
    }
    const chosen = places[point ?? -1];
    if (chosen)
      brush.dots([chosen], 5.5, INKS.accent, INKS.white, corners.has(point ?? -1) ? "square" : "round");
  }
}

/** With a pale rim, so that it shows on any paint. */
function paintSelected(brush: Brush, outline: Outline): void {
  brush.stroke(outline, `${INKS.white}b0`, SELECTED_WIDTH + 1.75);
  brush.stroke(outline, INKS.accent, SELECTED_WIDTH);
}

/** Drags pan, and a click on something takes up the Edit tool with it. */
export class PanTool implements Tool {
  readonly #studio: Studio;
  readonly #editor: Editor;
  readonly #edit: SelectTool;

  constructor(studio: Studio, editor: Editor, edit: SelectTool) {
    this.#studio = studio;
    this.#editor = editor;
    this.#edit = edit;
  }

  press(touch: Touch): Gesture {
    const click = (): void => {
      const paths = this.#edit.pathsAt(touch);
      if (paths.length === 0) return;
      this.#studio.look({ tool: "edit" });
      this.#editor.select(paths);
    };
    return { click };
  }
}
