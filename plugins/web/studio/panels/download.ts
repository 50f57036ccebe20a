/** Saving the result, and the command line that gives the same bytes with the files that it reads. */

import { zipSync } from "fflate";

import { button, byId, element, make, onChange, onClick, rebuild, select } from "../dom";
import { editsText } from "../state/edits";
import {
  archiveName,
  attachedTo,
  editsName,
  fontName,
  fontsOf,
  hasRows,
  orderOf,
  outputName,
  ownProfile,
  setupName,
} from "../state/order";
import type { Studio } from "../state/studio";
import { isEmpty } from "../state/work";
import type { Editor } from "../tools/editor";
import type { Format } from "../workers/protocol";

/** Milliseconds that the browser gets to start reading a download. */
const GRACE = 60_000;

function saveAs(name: string, data: BlobPart): void {
  // As plain bytes, an SVG's scripts cannot run under the studio's address.
  const href = URL.createObjectURL(new Blob([data], { type: "application/octet-stream" }));
  Object.assign(make("a"), { href, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, GRACE);
}

/** By name, each made only when it is asked for. */
function filesOfCommand({ work, display, result }: Studio): Map<string, () => BlobPart> {
  const files = new Map<string, () => BlobPart>([[work.source.name, (): Blob => work.source.data]]);
  const profile = ownProfile(work, display.view);
  if (work.edits.length > 0) files.set(editsName(work), () => editsText(work.edits));
  if (hasRows(work, display.view)) files.set(setupName(work), () => result?.profile ?? "");
  else if (profile) files.set(profile.name, () => profile.text);
  fontsOf(work).forEach((font, index) => files.set(fontName(font, index), () => font));
  return files;
}

export function watchDownloads(studio: Studio, editor: Editor): void {
  /** A field that still has the focus, or an edit that is under way, belongs in the file. */
  const onceSettled = (task: () => unknown): void => {
    if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
    studio.attempt(editor.idle().then(studio.settled.bind(studio)).then(task));
  };
  const download = async (): Promise<void> => {
    const [{ work }, output] = [studio, studio.output()];
    const request = { job: orderOf(work, output), name: outputName(work, output) };
    const files = (await studio.lane.run("write", request, attachedTo(work)))?.files ?? [];
    if (output.isSplit) saveAs(archiveName(work), zipSync(Object.fromEntries(files)));
    else for (const file of files) saveAs(...file);
  };
  const copy = async (): Promise<void> => {
    await navigator.clipboard.writeText(byId("command").textContent);
    studio.tell("The command is copied.");
  };
  const saveProfile = (): void => {
    if (studio.failure || studio.result?.profile === undefined) return;
    saveAs(setupName(studio.work), studio.result.profile);
    studio.tell("Open that file to get this set-up back.");
  };
  const saveFile = (name: string): void => {
    const content = filesOfCommand(studio).get(name);
    if (content) saveAs(name, content());
  };

  onClick("download", onceSettled.bind(null, download));
  onClick("save-profile", onceSettled.bind(null, saveProfile));
  onClick("copy", () => {
    studio.attempt(copy());
  });
  const format = select("format");
  onChange(format, () => {
    const { formats, view } = studio.display;
    studio.look({ formats: { ...formats, [view]: format.value as Format } });
  });
  studio.on("state", () => {
    const { work, display, result, failure } = studio;
    const [command, names] = [result?.command ?? "", [...filesOfCommand(studio).keys()]];
    const isRefused = !studio.busy && (failure ?? result?.refusal) !== undefined;
    format.value = display.formats[display.view];
    element("download", HTMLButtonElement).disabled = isEmpty(work) || isRefused;
    byId("command-line").hidden = !command || failure !== undefined;
    // A span for each flag with its value, so that no line breaks inside one.
    rebuild(byId("command"), command, () =>
      command.split(/( )(?=-)/).map((text) => (text === " " ? text : make("span", text))),
    );
    rebuild(byId("command-files"), names, () =>
      names.map((name) =>
        button(`Save ${name}`, onceSettled.bind(null, saveFile.bind(null, name)), "link clipped"),
      ),
    );
  });
}
