// The picture of a field for paper: on white, with all that is needed to read it.
import { scaleColours } from "../colours.js";
import { element } from "../dom.js";
import type { Body } from "./body.js";
import type { Camera } from "./camera.js";
import { armsOf, extremesOf, type Legend, marksOf, ruleOf } from "./guides.js";

type Context = CanvasRenderingContext2D;

/** In CSS pixels: beside the legend, and below the picture. */
const MARGIN = 12;
const FOOT = 92;
const FONT = "14px Helvetica, Arial, sans-serif";

/** `picture` shows what the camera sees, at any resolution. `caption` says which frame, and how it is deformed or cut. */
export function plateOf(
  picture: HTMLCanvasElement,
  body: Body,
  camera: Camera,
  legend: Legend,
  caption: string,
): HTMLCanvasElement {
  const ratio = picture.width / camera.width;
  const canvas = element("canvas", { width: picture.width, height: picture.height + Math.round(ratio * FOOT) });
  const context = canvas.getContext("2d")!;
  context.fillStyle = "#fff";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(picture, 0, 0);
  context.scale(ratio, ratio);
  Object.assign(context, { font: FONT, textBaseline: "middle", lineWidth: 1.5 });
  drawGuides(context, body, camera);
  context.translate(MARGIN, camera.height);
  drawLegend(context, legend, caption, camera.width - 2 * MARGIN);
  return canvas;
}

function write(context: Context, text: string, x: number, y: number, align: CanvasTextAlign, width?: number): void {
  Object.assign(context, { fillStyle: "#000", textAlign: align });
  context.fillText(text, x, y, width);
}

function drawGuides(context: Context, body: Body, camera: Camera): void {
  const { label, width } = ruleOf(body, camera);
  const [x, y] = body.dimension === 3 ? [46, camera.height - 46] : [20, camera.height - 20];
  const right = camera.width - 16;
  context.fillStyle = "#ffffffd9";
  context.fillRect(right - width - 8, camera.height - 38, width + 16, 30);
  context.fillRect(8, y - 40, x + 32, camera.height - y + 32);
  context.stroke(new Path2D(`M${right} ${camera.height - 14}h${-width}`));
  write(context, label, right - width / 2, camera.height - 25, "center");
  for (const arm of armsOf(body, camera)) {
    context.stroke(new Path2D(`M${x} ${y}l${22 * arm.x} ${22 * arm.y}`));
    write(context, arm.name, x + 31 * arm.x, y + 31 * arm.y, "center");
  }
}

function drawLegend(context: Context, legend: Legend, caption: string, width: number): void {
  const gradient = context.createLinearGradient(0, 0, width, 0);
  scaleColours(33).forEach((rgb, k) => gradient.addColorStop(k / 32, `rgb(${rgb})`));
  context.fillStyle = gradient;
  context.fillRect(0, 26, width, 14);
  for (const { share, label, align } of marksOf(legend.range, width)) {
    if (!label) continue;
    context.stroke(new Path2D(`M${share * width} 40v4`));
    write(context, label, share * width, 54, align);
  }
  write(context, extremesOf(legend), width, 14, "end", 0.55 * width);
  write(context, caption, 0, 78, "start", width);
  context.font = `bold ${FONT}`;
  write(context, legend.name, 0, 14, "start", 0.43 * width);
}
