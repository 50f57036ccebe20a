import { FairlineError } from "../package/node.js";

export function thrown(action: () => unknown): FairlineError {
  try {
    action();
  } catch (error) {
    if (error instanceof FairlineError) return error;
    throw error;
  }
  throw new Error("nothing was thrown");
}
