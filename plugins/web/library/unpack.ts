/**
 * The modules travel as text within scripts. Only so are they there when an import ends, without the top-level await
 * that older bundlers refuse, and that lets a page finish loading before its sketch has run.
 */

import { inflateSync } from "fflate";

/** Undoes `write-packed-modules.js`. */
export function unpack(packed: string): Uint8Array<ArrayBuffer> {
  const letters = atob(packed);
  const deflated = new Uint8Array(letters.length);
  for (let index = 0; index < letters.length; index++) deflated[index] = letters.charCodeAt(index);
  return inflateSync(deflated);
}
