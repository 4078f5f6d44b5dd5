import { derived } from "../../theory/index.js";

/** Takes the place of `density`, `damping` or `relaxation` in a theory that cannot use it, so that no problem can give it. */
export const unlisted = derived(() => undefined);
