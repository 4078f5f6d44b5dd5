// A parallel projection that pans, zooms and orbits, with y upwards.
import { Matrix4, Vector3 } from "three";
import { clamp } from "../numbers.js";
import { type Box, middleOf } from "./body.js";

/** The share of the picture that a framed box leaves free. */
const MARGIN = 1.12;
/** How far the body may reach towards the viewer and away, in its own sizes. */
const DEPTH = 8;

export class Camera {
  /** Of the picture, in CSS pixels. */
  width = 1;
  height = 1;
  azimuth = 0;
  elevation = 0;
  private target = new Vector3();
  /** The width and height that stay in the picture, whatever its shape. */
  private extent = [1, 1];
  private framed?: { middle: number[]; whole: Box };

  /** The directions to the right, upwards and towards the viewer. */
  get axes(): Vector3[] {
    const right = new Vector3(Math.cos(this.azimuth), 0, -Math.sin(this.azimuth));
    const back = new Vector3().setFromSphericalCoords(1, Math.PI / 2 - this.elevation, this.azimuth);
    return [right, back.clone().cross(right), back];
  }

  /** The length that a pixel covers. */
  get pixel(): number {
    return Math.max(this.extent[0] / this.width, this.extent[1] / this.height);
  }

  /** From the body's coordinates to those about the target, along `axes`. */
  get view(): Matrix4 {
    const [right, up, back] = this.axes;
    return new Matrix4().makeBasis(right, up, back).setPosition(this.target).invert();
  }

  get projection(): Matrix4 {
    return new Matrix4().makeScale(2 / (this.width * this.pixel), 2 / (this.height * this.pixel), -1 / DEPTH);
  }

  /** `whole` is the box of a plane body that the framed one is a part of. */
  frame(box: Box, whole?: Box): void {
    const across = (axis: Vector3): number =>
      box.reduce((sum, [low, high], i) => sum + (high - low) * Math.abs(axis.getComponent(i)), 0);
    this.target.fromArray(middleOf(box));
    this.extent = this.axes.slice(0, 2).map((axis) => MARGIN * across(axis) || 1);
    this.framed = whole && { middle: middleOf(box), whole };
  }

  /** Until the user moves it, a framed part slides so that no side of the picture is needlessly empty. */
  resize(width: number, height: number): void {
    this.width = width;
    this.height = height;
    if (!this.framed) return;
    const { middle, whole } = this.framed;
    const margin = ((MARGIN - 1) / 2) * Math.min(width, height);
    [width, height].forEach((pixels, i) => {
      const [low, high] = whole[i];
      const half = (pixels / 2 - margin) * this.pixel;
      this.target.setComponent(i, high - low > 2 * half ? clamp(middle[i], low + half, high - half) : middle[i]);
    });
  }

  /** Moves the body by some pixels, to the right and down. */
  pan(x: number, y: number): void {
    const [right, up] = this.axes;
    this.framed = undefined;
    this.target.addScaledVector(right, -x * this.pixel).addScaledVector(up, y * this.pixel);
  }

  orbit(x: number, y: number): void {
    this.azimuth -= x / 150;
    this.elevation = clamp(this.elevation + y / 150, -Math.PI / 2, Math.PI / 2);
  }

  /** Magnifies about a pixel, which stays where it is. */
  zoom(factor: number, x: number, y: number): void {
    this.pan(this.width / 2 - x, this.height / 2 - y);
    this.magnify(factor);
    this.pan(x - this.width / 2, y - this.height / 2);
  }

  /** Magnifies about what is framed. Single precision sets the limit. */
  magnify(factor: number): void {
    const size = Math.max(...this.extent);
    this.extent = this.extent.map((length) => (length * clamp(size / factor, 1e-5, 20)) / size);
  }
}
