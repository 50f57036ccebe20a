/** Options as the compiled library takes them. */

export type Settings = Record<string, unknown>;

/** JSON would turn NaN into null, which means unset. As text it gets the library's error. */
export function toSettings(options: object): Settings {
  const entries = Object.entries(options).map(([name, value]: [string, unknown]): [string, unknown] => [
    name,
    typeof value === "number" && !Number.isFinite(value) ? String(value) : value,
  ]);
  return Object.fromEntries(entries);
}
