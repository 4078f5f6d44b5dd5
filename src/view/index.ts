// The entry point `mindlin/view`. Importing it defines <mindlin-view>.
export { MindlinView } from "./element.js";
export { sceneOf, type SceneOptions, SceneRecorder } from "./record.js";
export type { Axis, Chart, Field, Frame, Scene, SceneMesh, Series } from "./scene.js";
