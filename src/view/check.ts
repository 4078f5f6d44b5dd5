// Refuses a scene that cannot be drawn, and says where it is at fault.
import { InputError, type Path } from "../base/errors.js";
import { CELL_TYPES } from "../mesh/cell-types.js";
import type { Chart, Frame, Scene, SceneMesh } from "./scene.js";

function demand(holds: unknown, path: Path, advice: string): void {
  if (!holds) throw new InputError("invalid-value", advice, ["scene", ...path]);
}

export function checkScene(scene: Scene): void {
  const { mesh, kind = "steps", frames, charts } = scene;
  demand(
    Array.isArray(frames) && Array.isArray(charts),
    [],
    "give lists of frames and charts, as sceneOf(result) does",
  );
  demand(
    ["steps", "cases", "modes", "frequencies"].includes(kind),
    ["kind"],
    "choose from steps, cases, modes or frequencies",
  );
  demand(
    scene.frame === undefined || frames[scene.frame],
    ["frame"],
    `name one of the ${frames.length} frames, counted from 0`,
  );
  if (mesh) checkMesh(mesh);
  frames.forEach((frame, k) => checkFrame(frame, (mesh?.points.length ?? 0) / 3, ["frames", k]));
  charts.forEach((chart, k) => checkChart(chart, frames.length, ["charts", k]));
}

function checkMesh({ dimension, points, blocks }: SceneMesh): void {
  demand(points?.length % 3 === 0 && points.every(Number.isFinite), ["mesh", "points"], "give x, y and z of each node");
  demand(blocks?.length > 0, ["mesh", "blocks"], "give at least one block of cells, or leave the mesh out");
  blocks.forEach(({ type, nodes }, k) => {
    const path = ["mesh", "blocks", k];
    const cell = CELL_TYPES[type];
    demand(cell?.shape?.dimension === dimension, [...path, "type"], `'${type}' is not a cell of ${dimension}D meshes`);
    const isValid =
      nodes?.length % cell.nodes.length === 0 && nodes.every((node) => node >= 0 && 3 * node < points.length);
    demand(isValid, [...path, "nodes"], `give ${cell.nodes.length} nodes of the mesh for each cell, counted from 0`);
  });
}

function checkFrame(frame: Frame, count: number, path: Path): void {
  demand(Array.isArray(frame?.fields), [...path, "fields"], "give a list of fields, which may be empty");
  frame.fields.forEach(({ values, imaginary = {} }, k) => {
    const isValid = (column: unknown): boolean => column instanceof Float32Array && column.length === count;
    demand(
      values && [values, imaginary].flatMap(Object.values).every(isValid),
      [...path, "fields", k],
      `give each component as a Float32Array with a value for each of the ${count} nodes`,
    );
  });
}

function checkChart(chart: Chart, count: number, path: Path): void {
  demand(chart?.x && chart.y && Array.isArray(chart.series), path, "give the axes x and y, and a list of series");
  const isFrame = (frame?: number | null): boolean => frame == null || (frame >= 0 && frame < count && frame % 1 === 0);
  chart.series.forEach(({ x, y, frame, frames = [] }, k) => {
    const lists = [x, y, ...(chart.alternatives ?? []).map(({ values }) => values)];
    const isEven = lists.every((list) => Array.isArray(list) && list.length === x.length);
    demand(isEven, [...path, "series", k], "give x, y and any alternatives as lists of one length");
    demand([frame, ...frames].every(isFrame), [...path, "series", k], `name only the ${count} frames, counted from 0`);
  });
}
