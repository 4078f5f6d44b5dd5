// Colours of fields and curves.
import { clamp } from "./numbers.js";

/** Curves, in colours that stand out on light and dark pages. */
const CURVE_COLOURS = ["#3584e4", "#e06c1a", "#1f9e74", "#c45bb3", "#b08c00", "#e0485a", "#1aa3b8", "#8a76e8"];
export const FEW_CURVES = CURVE_COLOURS.length;

/** The chroma along the scale, which follows what a screen can show. */
const CHROMA = [0.125, 0.115, 0.095, 0.096, 0.128, 0.165, 0.18];

/**
 * Red, green and blue from 0 to 255, for a place on the scale from 0 to 1. Lightness and hue are linear in the Oklab
 * space, so that equal steps of a value look equal, also in grey and to the colour-blind.
 */
function scaleColour(share: number): number[] {
  const place = share * (CHROMA.length - 1);
  const k = Math.min(Math.floor(place), CHROMA.length - 2);
  const chroma = CHROMA[k] + (place - k) * (CHROMA[k + 1] - CHROMA[k]);
  return fromOklch(0.33 + 0.59 * share, chroma, 308 - 205 * share);
}

/** Many curves are mostly those of a sweep, so their hues run in order, from blue through green to red. */
export const curveColour = (index: number, count: number): string =>
  count <= FEW_CURVES ? CURVE_COLOURS[index] : `rgb(${fromOklch(0.62, 0.16, 285 - (300 * index) / (count - 1))})`;

function fromOklch(lightness: number, chroma: number, degrees: number): number[] {
  const a = chroma * Math.cos((degrees * Math.PI) / 180);
  const b = chroma * Math.sin((degrees * Math.PI) / 180);
  const l = (lightness + 0.3963378 * a + 0.2158038 * b) ** 3;
  const m = (lightness - 0.1055613 * a - 0.0638542 * b) ** 3;
  const s = (lightness - 0.0894842 * a - 1.2914855 * b) ** 3;
  return [
    4.0767417 * l - 3.3077116 * m + 0.2309699 * s,
    -1.268438 * l + 2.6097574 * m - 0.3413194 * s,
    -0.0041961 * l - 0.7034186 * m + 1.7076147 * s,
  ].map((light) =>
    Math.round(255 * clamp(light < 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055, 0, 1)),
  );
}

export const scaleColours = (count: number): number[][] =>
  Array.from({ length: count }, (_, k) => scaleColour(k / (count - 1)));
