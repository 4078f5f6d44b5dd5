// A page with one viewer, for the tests of the element.
import { readFileSync } from "node:fs";
import { solve } from "../../dist/index.js";
import { inPackage } from "../support/command.js";
import { serveFiles, useBrowser } from "./pages.js";

const PAGES = {
  "/page.html": `<!doctype html><meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">
    <mindlin-view></mindlin-view><script type="module" src="/page.js"></script>`,
  "/page.js": `import { solve } from "/dist/index.js";
    import { SceneRecorder } from "/dist/view.js";
    window.view = document.querySelector("mindlin-view");
    window.sceneFor = async (problem) => {
      const recorder = new SceneRecorder({ problem });
      await solve(problem, { onStep: (step) => recorder.add(step) });
      return recorder.scene();
    };`,
};

/* global view, sceneFor */

/** Returns a function that opens the page, and shows a problem in it if given one. */
export async function useViewer() {
  const origin = await serveFiles((url) =>
    /^\/dist\/[\w-]+\.js$/.test(url) ? readFileSync(inPackage(url.slice(1))) : PAGES[url],
  );
  const openPage = useBrowser();

  return async (problem, options) => {
    const page = await openPage(`${origin}/page.html`, options);
    if (problem) await show(page, problem);
    const stage = page.locator(".stage");
    const canvas = page.locator(".stage canvas");
    return { page, stage, canvas };
  };
}

export const show = (page, problem) =>
  page.evaluate(async (input) => void (view.scene = await sceneFor(input)), problem);
export const probe = async (problem, outputs) => (await solve({ ...problem, outputs })).outputs;

/** A body whose displacement is prescribed on its faces. */
export const prescribed = (cellType, order, dimension, value) => ({
  geometry: ["1d", "plane-strain", "3d"][dimension - 1],
  mesh: { generator: "box", size: Array(dimension).fill(1), cells: Array(dimension).fill(2), cellType },
  materials: [{ theory: "elasticity", E: 1, nu: 0.3, orders: { u: order } }],
  conditions: [{ type: "fix", where: { formula: "x > -1" }, values: { u: [value, 0, 0].slice(0, dimension) } }],
  outputs: { asked: { max: "u.x" } },
});
