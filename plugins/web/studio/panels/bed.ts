/** The Cut view's bed, and where the work lies on it. */

import type { Stage } from "../canvas/stage";
import { input, onChange, onClick, setValue } from "../dom";
import type { Studio } from "../state/studio";
import { withSettings } from "../state/work";
import { originAt, type Mover } from "../tools/mover";

export function watchBed(studio: Studio, stage: Stage, mover: Mover): void {
  const [width, depth, x, y, angle] = [
    input("bed-width"),
    input("bed-height"),
    input("place-x"),
    input("place-y"),
    input("angle"),
  ];
  for (const field of [width, depth]) {
    onChange(field, () => {
      // A bed needs both sides, so the first that is given stands for the other too.
      const sides = [width, depth].map((side) => side.value || field.value);
      studio.change(withSettings(studio.work, "cut", { bed: field.value ? sides.join("x") : undefined }));
      stage.fit();
    });
  }
  for (const field of [x, y]) {
    onChange(field, () => {
      studio.change(
        withSettings(studio.work, "cut", { origin: originAt([x.valueAsNumber, y.valueAsNumber]) }),
      );
    });
  }
  onChange(angle, () => {
    studio.attempt(mover.turnTo(angle.valueAsNumber || 0));
  });
  onClick("quarter-turn", () => {
    studio.attempt(mover.turnTo(mover.angle + 90));
  });
  studio.on("state", () => {
    const { work, result } = studio;
    const { bed, origin } = work.settings.cut;
    const sides = typeof bed === "string" ? bed.split("x") : (result?.machine?.bed ?? []);
    const place = String(origin).includes(",") ? String(origin) : result?.job && originAt(result.job.corner);
    [width, depth].forEach((field, index) => {
      setValue(field, String(sides[index] ?? ""));
    });
    [x, y].forEach((field, index) => {
      setValue(field, place?.split(",")[index] ?? "");
    });
    setValue(angle, String(mover.angle));
  });
}
