/** Puts the studio together, and takes up this tab's session or opens a sample. */

import { watchPointers, type Tool } from "./canvas/pointer";
import { Stage } from "./canvas/stage";
import { watchBed } from "./panels/bed";
import { watchChrome } from "./panels/chrome";
import { Cures } from "./panels/cures";
import { CurvePanel } from "./panels/curve";
import { watchDownloads } from "./panels/download";
import { watchKeys } from "./panels/keys";
import { Opener } from "./panels/opening";
import { watchOperations } from "./panels/operations";
import { listMachines, watchOptionFields } from "./panels/option-fields";
import { watchHatching, watchLayers, watchPens } from "./panels/pens";
import { watchNotices, watchOtherSettings, watchRemarks } from "./panels/remarks";
import { watchProgress, watchReport } from "./panels/report";
import { watchSelection } from "./panels/selection";
import { watchPicture, watchSize } from "./panels/source";
import { Studio } from "./state/studio";
import { CropTool } from "./tools/crop";
import { Editor } from "./tools/editor";
import { Mover } from "./tools/mover";
import { isGrowing, Pen } from "./tools/pen";
import { PanTool, SelectTool } from "./tools/select";

const studio = new Studio();
const stage = new Stage(studio);
const editor = new Editor(studio, stage);
const mover = new Mover(studio, stage);
const edit = new SelectTool(studio, stage, editor);
const tools = {
  edit,
  pan: new PanTool(studio, editor, edit),
  draw: new Pen(studio, stage, editor),
  crop: new CropTool(studio, stage),
};
const opener = new Opener(studio);

watchChrome(studio, stage, editor);
new CurvePanel(studio, editor);
watchSelection(studio, editor);
watchSize(studio, stage);
watchPicture(studio);
listMachines(studio);
watchOptionFields(studio, stage);
watchPens(studio);
watchHatching(studio);
watchLayers(studio);
watchOperations(studio);
watchBed(studio, stage, mover);
watchReport(studio);
watchProgress(studio, stage);
watchRemarks(
  studio,
  new Cures(studio, stage),
  () => studio.display.tool === "draw" && isGrowing(editor.held),
);
watchOtherSettings(studio);
watchNotices(studio);
watchDownloads(studio, editor);
watchKeys(studio, stage, editor);
watchPointers(stage, (): Tool | undefined => {
  const { view, tool } = studio.display;
  return { smooth: tools[tool], plot: undefined, cut: mover }[view];
});

/** Frames the drawing whenever opening, undo or redo brings another file or size. */
function followFiles(): void {
  let last = studio.work;
  studio.on("state", () => (last = studio.work));
  studio.on("travel", () => {
    const { source, settings } = studio.work;
    const isSame = source.data === last.source.data && settings.smooth.scale === last.settings.smooth.scale;
    if (!isSame) stage.fit();
  });
}

async function start(): Promise<void> {
  const session = await studio.shelf.open().catch(() => undefined);
  if (session) {
    studio.resume(session);
    if (session.display.camera) Object.assign(stage.camera, session.display.camera);
    else stage.fit();
  }
  followFiles();
  if (session) return;
  studio.emit("shelf");
  await opener.sample("whale.svg");
  studio.forgetPast();
}

studio.attempt(start());
