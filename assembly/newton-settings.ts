// The constants that Newton's method has both for a body and for a unit cell. The bindings copy them to TypeScript.

export const MAXIMUM_ITERATIONS = 60;
/** Of |K| |x|, the part of a residual that is put down to the rounding of the state. */
export const STATE_ROUNDING = 1e-14;

/** A step has gone too far if the force along it has turned and is more than this share of what it was. */
export const OVERSHOOT = 0.8;
/** A shortened step falls short if the force has not turned and is still more than this share. */
export const UNDERSHOOT = 0.5;
export const MAXIMUM_SEARCHES = 12;

/** The iteration stalls at a residual above the first, and above the second times the one before. */
export const STALLED_RESIDUAL = 0.03;
export const STALLED_RATE = 0.3;
/** The factor on the regularisation then starts from the first, and is divided by the second in each iteration. */
export const INITIAL_SMOOTHING = 1e5;
export const SMOOTHING_DECAY = 3.0;

/** The corners of a return mapping are rounded once the shares that the searches of a step took multiply to less than this. */
export const BLOCKED_SHARE = 0.5;
/** Their width starts from the first, is divided by the second after each full step, and is zero below the third. */
export const INITIAL_BLUNTING = 0.1;
export const BLUNTING_DECAY = 2.0;
export const LEAST_BLUNTING = 1e-6;
/** A step that leaves less than this share of the force along it met no corner, and the width is divided by the second. */
export const SMOOTH_RATIO = 1e-3;
export const FAST_DECAY = 30.0;
