/** Tells which of the two modules an input needs. */

/** A PDF starts within this many bytes. */
export const PDF_HEAD = 1024;

/** A wrong yes does no harm, since the larger module reads everything. */
export function isPdf(input: Uint8Array): boolean {
  return String.fromCharCode(...input.subarray(0, PDF_HEAD)).includes("%PDF-");
}
