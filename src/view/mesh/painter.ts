// Draws sheets with WebGL. A page may have only a few contexts, so all views share one and keep copies of its picture.
import {
  Camera as ThreeCamera,
  DataTexture,
  DoubleSide,
  LinearFilter,
  Matrix4,
  Mesh,
  Scene as Group,
  ShaderMaterial,
  Vector2,
  Vector4,
  WebGLRenderer,
} from "three";
import { scaleColours } from "../colours.js";
import type { Camera } from "./camera.js";
import type { Cut, Sheet } from "./sheet.js";

export interface PaintOptions {
  /** The place of a contour line on the scale from 0 to 1, and the distance to the next. */
  contours: [number, number];
  hasEdges: boolean;
  isShaded: boolean;
  cut?: Cut;
  /** Pixels of the canvas for each of the camera's. */
  ratio: number;
}

const vertexShader = `
  uniform mat4 view, projection;
  uniform vec4 plane;
  attribute vec3 rest, wallsA, wallsB;
  attribute float value;
  varying vec3 place, a, b;
  flat varying vec3 bordersA, bordersB;
  varying float share, height;
  void main() {
    place = (view * vec4(position, 1.0)).xyz;
    a = abs(wallsA);
    b = abs(wallsB);
    bordersA = step(wallsA, vec3(0.0));
    bordersB = step(wallsB, vec3(0.0));
    share = value;
    height = dot(plane, vec4(rest, 1.0));
    gl_Position = projection * vec4(place, 1.0);
  }`;

// Lines are as wide as a pixel by the screen's derivatives, and fade where they would crowd.
const fragmentShader = `
  uniform sampler2D scale;
  uniform vec2 contours;
  uniform float edges, shading, ratio;
  varying vec3 place, a, b;
  flat varying vec3 bordersA, bordersB;
  varying float share, height;
  float border(vec3 distance, vec3 isBorder) {
    vec3 ink = isBorder * (1.0 - smoothstep(0.4, 1.3, distance / (ratio * max(fwidth(distance), 1e-9))));
    return max(ink.x, max(ink.y, ink.z));
  }
  float edge(vec3 distance) {
    vec3 slope = ratio * max(fwidth(distance), 1e-9);
    vec3 ink = (1.0 - smoothstep(0.2, 0.9, distance / slope)) * (1.0 - smoothstep(0.12, 0.6, slope));
    return max(ink.x, max(ink.y, ink.z));
  }
  void main() {
    vec3 colour = texture2D(scale, vec2((0.5 + 255.0 * share) / 256.0, 0.5)).rgb;
    float level = (share - contours.x) / contours.y;
    float slope = ratio * max(fwidth(level), 1e-9);
    float contour = 1.0 - smoothstep(0.3, 1.1, abs(level - round(level)) / slope);
    contour *= smoothstep(2e-4, 6e-4, slope) * (1.0 - smoothstep(0.2, 0.5, slope)) * step(abs(share - 0.5), 0.49);
    colour = mix(colour, vec3(1.0), 0.4 * contour);
    colour = mix(colour, vec3(0.02, 0.03, 0.06), 0.5 * edges * max(edge(a), edge(b)));
    colour = mix(colour, vec3(1.0), 0.9 * max(border(a, bordersA), border(b, bordersB)));
    vec3 normal = cross(normalize(dFdx(place)), normalize(dFdy(place)));
    if (shading > 0.0) colour *= 0.68 + 0.34 * abs(dot(normalize(normal), vec3(-0.2, 0.36, 0.91)));
    if (height > 0.0) discard;
    gl_FragColor = vec4(colour, 1.0);
  }`;

export class Painter {
  private static current?: Painter;
  private readonly renderer: WebGLRenderer;
  private readonly scale = new DataTexture(Uint8Array.from(scaleColours(256).flatMap((rgb) => [...rgb, 255])), 256, 1);
  private readonly uniforms = {
    scale: { value: this.scale },
    view: { value: new Matrix4() },
    projection: { value: new Matrix4() },
    contours: { value: new Vector2() },
    edges: { value: 0 },
    shading: { value: 0 },
    ratio: { value: 1 },
  };
  /** For the surface, which is cut, and for the section, which is not. */
  private readonly materials = [0, 1].map(() => {
    const uniforms = { ...this.uniforms, plane: { value: new Vector4(0, 0, 0, 0) } };
    return new ShaderMaterial({ vertexShader, fragmentShader, uniforms, side: DoubleSide });
  });

  /** Absent if the browser has no WebGL 2. One whose context the browser has taken away is replaced. */
  static shared(): Painter | undefined {
    if (Painter.current && !Painter.current.renderer.getContext().isContextLost()) return Painter.current;
    Painter.current?.renderer.dispose();
    const canvas = document.createElement("canvas");
    const context = canvas.getContext("webgl2", { antialias: true });
    return (Painter.current = context ? new Painter(canvas, context) : undefined);
  }

  private constructor(
    private readonly canvas: HTMLCanvasElement,
    context: WebGL2RenderingContext,
  ) {
    this.renderer = new WebGLRenderer({ canvas, context, alpha: true });
    this.renderer.sortObjects = false;
    this.renderer.setClearAlpha(0);
    Object.assign(this.scale, { magFilter: LinearFilter, minFilter: LinearFilter, needsUpdate: true });
  }

  paint(target: HTMLCanvasElement, sheets: readonly Sheet[], camera: Camera, options: PaintOptions): void {
    const { contours, hasEdges, isShaded, cut, ratio } = options;
    const { uniforms, canvas } = this;
    const [width, height] = [camera.width, camera.height].map((size) => Math.max(Math.round(ratio * size), 1));
    if (canvas.width !== width || canvas.height !== height) this.renderer.setSize(width, height, false);
    uniforms.view.value = camera.view;
    uniforms.projection.value = camera.projection;
    uniforms.contours.value.fromArray(contours);
    uniforms.edges.value = Number(hasEdges);
    uniforms.shading.value = Number(isShaded);
    uniforms.ratio.value = ratio;
    const plane: Vector4 = this.materials[0].uniforms.plane.value.set(0, 0, 0, 0);
    if (cut) plane.setComponent(cut.axis, cut.sign).setW(-cut.sign * cut.level);
    const group = new Group();
    sheets.forEach(({ geometry }, k) =>
      group.add(Object.assign(new Mesh(geometry, this.materials[k]), { frustumCulled: false })),
    );
    this.renderer.render(group, new ThreeCamera());
    // Setting the size also clears the target.
    Object.assign(target, { width, height }).getContext("2d")!.drawImage(canvas, 0, 0);
  }
}
