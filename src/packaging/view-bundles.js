// The rollup configurations of the viewer, the report and the playground, which share nothing with the core's bundle.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { transformSync } from "esbuild";

const read = (name) => readFileSync(`src/view/${name}`, "utf8");
const compact = (css) => transformSync(css, { loader: "css", minify: true }).code;
const pageStyles = (stylesheet) => compact(["controls.css", "page.css", stylesheet].map(read).join("\n"));

const stylesAsText = {
  name: "styles-as-text",
  transform: (css, id) => (id.endsWith(".css") ? `export default ${JSON.stringify(compact(css))};` : null),
};

const assets = (files) => ({
  name: "assets",
  generateBundle() {
    for (const [fileName, source] of Object.entries(files)) this.emitFile({ type: "asset", fileName, source });
  },
});

/** The playground is a user of these entry points, and loads their bundles. */
const ENTRY_POINTS = new Map([
  [resolve("src/index.js"), "./index.js"],
  [resolve("src/hosts/worker.js"), "./worker.js"],
  [resolve("src/view/index.js"), "./view.js"],
  [resolve("src/kernel/compile.js"), "./compile.js"],
]);

const entryPoints = {
  name: "entry-points",
  resolveId(name, importer) {
    const id = importer && ENTRY_POINTS.get(resolve(importer, "..", name));
    return id ? { id, external: true } : null;
  },
};

export function viewBundles(plugins) {
  const bundle = (name, input, ...morePlugins) => ({
    input: { [name]: `src/view/${input}` },
    output: { dir: "dist", format: "es", inlineDynamicImports: true },
    makeAbsoluteExternalsRelative: false,
    plugins: [...morePlugins, ...plugins()],
  });
  const playground = { "play.html": read("play/page.html"), "play.css": pageStyles("play/play.css") };
  return [
    bundle("view", "index.ts", stylesAsText),
    bundle("report", "report/main.ts", assets({ "report.css": pageStyles("report/report.css") })),
    bundle("play", "play/main.ts", entryPoints, assets(playground)),
    bundle("play-sets", "play/sets-worker.ts", entryPoints),
  ];
}
