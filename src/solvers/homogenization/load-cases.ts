// The load cases of a cell: unit strains, and unit gradients of strain. Shears count twice, as in Voigt's notation.
import { AXES } from "../../symbolic/tensor.js";

export interface LoadCase {
  /** `xy`, or `xy,x` for its gradient along x. */
  name: string;
  /** The strain's position among the strains, and its two axes. */
  strain: number;
  axes: readonly [number, number];
  along?: number;
}

const STRAINS = ["xx", "xx yy xy", "xx yy zz yz xz xy"];
/** In blocks that a square or a cubic cell does not couple. */
const GRADIENTS = [
  "xx,x",
  "xx,x yy,x xy,y yy,y xx,y xy,x",
  "xx,x yy,x xy,y zz,x xz,z yy,y xx,y xy,x zz,y yz,z zz,z xx,z xz,x yy,z yz,y yz,x xz,y xy,z",
];

export function loadCases(dimension: number): { strains: LoadCase[]; gradients: LoadCase[] } {
  const names = STRAINS[dimension - 1].split(" ");
  const caseOf = (name: string): LoadCase => {
    const [i, j, along] = [...name.replace(",", "")].map((letter) => AXES.indexOf(letter));
    return { name, strain: names.indexOf(name.slice(0, 2)), axes: [i, j], along };
  };
  return { strains: names.map(caseOf), gradients: GRADIENTS[dimension - 1].split(" ").map(caseOf) };
}

/** Entry ij of a case's strain. */
export const unitStrain = ({ axes: [a, b] }: LoadCase, i: number, j: number): number =>
  (Number(i === a && j === b) + Number(i === b && j === a)) / 2;

/** Whether a mirror in an axis turns a case into its negative. */
export const isOdd = ({ axes, along }: LoadCase, axis: number): boolean =>
  [...axes, along].filter((index) => index === axis).length % 2 === 1;
