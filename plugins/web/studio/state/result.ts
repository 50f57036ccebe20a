/** What the library makes of some work, ready to be painted. */

import type { Lane } from "../workers/lane";
import type { Path, Shown } from "../workers/protocol";
import { idOfAdded } from "./edits";
import { attachedTo, commandOf, orderOf, outputName, type Output } from "./order";
import { A4_LANDSCAPE, isEmpty, scaleOf, type Work } from "./work";

export interface Result extends Shown {
  work: Work;
  output: Output;
  command?: string;
  /** The text of a cutting job's set-up. */
  profile?: string;
  /** The download itself, as the browser shows it. */
  pictureImage?: HTMLImageElement;
  backdropImage?: ImageBitmap;
}

/** Millimetres across, between which a browser sizes an SVG exactly. Beyond them its lines are painted instead. */
const SMALLEST_PICTURE = 1;
const LARGEST_PICTURE = 1e5;

/** Resolves to nothing if a newer request of the topic overtook this one. */
export async function compute(
  lane: Lane,
  work: Work,
  output: Output,
  { comb, topic }: { comb: boolean; topic: string },
): Promise<Result | undefined> {
  if (isEmpty(work)) return emptyResult(work, output);
  const request = {
    job: orderOf(work, output),
    name: outputName(work, output),
    comb,
    command: commandOf(work, output),
  };
  const answer = await lane.run("show", request, { ...attachedTo(work), topic });
  if (!answer) return undefined;
  const { shown, command, profile } = answer.reply;
  const { picture, backdrop } = Object.fromEntries(answer.files);
  for (const path of shown.drawing?.paths ?? []) knowByKey(path, work);
  const width = shown.picture ? shown.picture[2] - shown.picture[0] : 0;
  const isSized = width >= SMALLEST_PICTURE && width <= LARGEST_PICTURE;
  const [pictureImage, backdropImage] = await Promise.all([
    picture && isSized ? svgImage(picture) : undefined,
    backdrop && createImageBitmap(new Blob([backdrop])),
  ]);
  return { ...shown, work, output, command, profile: profile ?? undefined, pictureImage, backdropImage };
}

function knowByKey(path: Path, work: Work): void {
  const edit = work.edits[path.edit ?? -1];
  path.edit = edit?.key;
  if (edit && !edit.paths) path.id = idOfAdded(edit.key);
}

function emptyResult(work: Work, output: Output): Result {
  const [page, scale] = [work.source.page ?? A4_LANDSCAPE, scaleOf(work)];
  const drawing = { paths: [], placing: [scale, 0, 0, scale, 0, 0], scale, nodes: 0, nodesBefore: 0 };
  return { work, output, bounds: page, page, paper: "#ffffff", drawing, remarks: [] };
}

/** As an image, an SVG runs no script and loads nothing. Gives nothing for one that the browser cannot show. */
async function svgImage(bytes: Uint8Array<ArrayBuffer>): Promise<HTMLImageElement | undefined> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([bytes], { type: "image/svg+xml" }));
  try {
    await image.decode();
    return image;
  } catch {
    return undefined;
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
