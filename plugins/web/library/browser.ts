import { Core } from "./core.js";
import { start } from "./instance.js";
import { load, loadWithPdf } from "./load.js";

start(await new Core(await load()).start(), { soon: loadWithPdf });

export * from "./api.js";
