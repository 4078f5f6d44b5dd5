// The entry point `mindlin/view`. Importing it defines <mindlin-view>.
export { MindlinView } from "./element.js";
export { sceneOf, type SceneOptions, SceneRecorder } from "./record.js";
export type { Axis, Chart, Frame, Quantity, Scene, SceneField, SceneMesh, Series } from "./scene.js";
