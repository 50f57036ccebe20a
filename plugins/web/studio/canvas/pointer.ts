/** Mouse, pen and fingers on the canvas: one pointer works a tool or pans, two pinch, and the wheel zooms. */

import type { XY } from "../workers/protocol";
import type { Stage } from "./stage";

/** What a tool does with one press, in millimetres. A press that does not wander is a click, and has no moves. */
export interface Gesture {
  move?: (to: XY) => void;
  end?: () => void;
  click?: () => void;
  cancel?: () => void;
}

export interface Touch {
  at: XY;
  /** Pixels within which it takes hold. */
  reach: number;
  hasShift: boolean;
}

/** What a tool does with a pointer. A gesture without `move` leaves dragging to panning. */
export interface Tool {
  press(touch: Touch): Gesture | undefined;
  /** Gets nothing once the pointer has left. */
  hover?(touch?: Touch): void;
  doubleClick?(touch: Touch): void;
}

/** Pixels within which a pointer takes hold. A finger covers more than a cursor. */
const REACH = 8;
const FINGER_REACH = 20;

/** The share of its reach by which a press may wander and still be a click. */
const SLOP = 0.45;

/** Wheel pixels that double the scale. A trackpad's pinch arrives as small steps with Ctrl held. */
const WHEEL_DOUBLING = 400;
const PINCH_DOUBLING = 70;
const LINE_HEIGHT = 32;

function pixelOf(stage: Stage, event: MouseEvent): XY {
  const { left, top } = stage.canvas.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

export function watchPointers(stage: Stage, tool: () => Tool | undefined): void {
  const { canvas, camera } = stage;
  const down = new Map<number, XY>();
  let active: { gesture: Gesture; touch: Touch; isPen: boolean; hasMoved: boolean } | undefined;
  let spaceHeld = false;
  let reach = REACH;

  const touchOf = (event: MouseEvent): Touch => ({
    at: camera.toDrawing(pixelOf(stage, event)),
    reach,
    hasShift: event.shiftKey,
  });

  canvas.addEventListener("keydown", (event) => {
    if (event.key === " ") spaceHeld = true;
  });
  for (const type of ["keyup", "blur"]) canvas.addEventListener(type, () => (spaceHeld = false));
  canvas.addEventListener("blur", () => {
    canvas.classList.remove("pointed");
  });

  canvas.addEventListener("pointerdown", (event) => {
    // A hand may rest on the screen while the pen draws.
    if (active?.isPen || event.button > 1) return;
    down.set(event.pointerId, pixelOf(stage, event));
    canvas.setPointerCapture(event.pointerId);
    canvas.focus({ preventScroll: true });
    canvas.classList.add("pointed");
    active?.gesture.cancel?.();
    reach = event.pointerType === "touch" ? FINGER_REACH : REACH;
    const [touch, isPen] = [touchOf(event), event.pointerType === "pen"];
    if (isPen) for (const id of down.keys()) if (id !== event.pointerId) down.delete(id);
    tool()?.hover?.();
    const works = down.size === 1 && event.button === 0 && !spaceHeld;
    const gesture = works ? tool()?.press(touch) : undefined;
    active = gesture && { gesture, touch, isPen, hasMoved: false };
  });

  canvas.addEventListener("pointermove", (event) => {
    const [from, to] = [down.get(event.pointerId), pixelOf(stage, event)];
    if (!from) {
      reach = event.pointerType === "touch" ? reach : REACH;
      if (down.size === 0) tool()?.hover?.(touchOf(event));
      return;
    }
    if (active) {
      active.hasMoved ||= camera.pixelsBetween(touchOf(event).at, active.touch.at) > SLOP * reach;
      if (!active.hasMoved) return;
    }
    down.set(event.pointerId, to);
    if (active?.gesture.move) {
      // A pen reports more places than there are frames.
      const merged = "getCoalescedEvents" in event ? event.getCoalescedEvents() : [];
      for (const step of merged.length > 0 ? merged : [event]) active.gesture.move(touchOf(step).at);
      return;
    }
    const other = [...down].find(([id]) => id !== event.pointerId)?.[1];
    camera.pan((to[0] - from[0]) / down.size, (to[1] - from[1]) / down.size);
    if (other) {
      const gap = ([x, y]: XY): number => Math.max(Math.hypot(x - other[0], y - other[1]), 1);
      camera.zoom(gap(to) / gap(from), [(to[0] + other[0]) / 2, (to[1] + other[1]) / 2]);
    }
    stage.moved();
  });

  for (const type of ["pointerup", "pointercancel"] as const) {
    canvas.addEventListener(type, (event) => {
      if (!down.delete(event.pointerId)) return;
      if (type === "pointercancel") active?.gesture.cancel?.();
      else if (active?.hasMoved) active.gesture.end?.();
      else active?.gesture.click?.();
      active = undefined;
    });
  }
  canvas.addEventListener("pointerleave", () => tool()?.hover?.());
  canvas.addEventListener("dblclick", (event) => tool()?.doubleClick?.(touchOf(event)));

  const zoomByWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE_HEIGHT);
    const doublings = pixels / (event.ctrlKey ? PINCH_DOUBLING : WHEEL_DOUBLING);
    camera.zoom(2 ** -Math.min(Math.max(doublings, -0.5), 0.5), pixelOf(stage, event));
    stage.moved();
  };
  canvas.addEventListener("wheel", zoomByWheel, { passive: false });
}
