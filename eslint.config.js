import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

const within = (parent, folders) => folders.map((folder) => `${parent}/${folder}`);

/** A folder of src/ imports only from itself and those before it. docs/architecture.md gives their jobs. */
const LAYERS = [
  "base",
  "kernel",
  "symbolic",
  "linear",
  "mesh",
  "theory",
  "theories",
  ...within("model", ["grid", "spaces", "state", "laws", "conditions", "equations", "outputs"]),
  ...within("solvers", ["least-squares", "system", "nonlinear", "stepping", "arc-length", "dynamics", "weno"]),
  ...within("solvers", ["homogenization", "spectral", "two-scale"]),
  "bem",
  "formats",
  ...within("problem", ["schema", "input", "mesh", "theories", "materials", "conditions", "outputs"]),
  "result",
  "run",
  "study",
  "hosts",
  "index.ts",
  "view",
  "cli",
  "packaging",
];
/** The folders that may touch Node or the DOM. */
const EDGES = ["kernel", "hosts", "view", "cli"];

/** JavaScript engines round these differently. */
const ENGINE_DEPENDENT = [
  ...["sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh"],
  ...["exp", "expm1", "log", "log1p", "log2", "log10", "pow", "cbrt", "hypot", "random"],
];
const SAME_BITS = "It differs between engines; use src/kernel/math.ts.";

const SOURCE = fileURLToPath(new URL("src", import.meta.url));
const inSource = (file) => relative(SOURCE, file).replaceAll(sep, "/").replace(/\.js$/, ".ts");
const layerOf = (file) => LAYERS.findIndex((layer) => `${inSource(file)}/`.startsWith(`${layer}/`));

/** Covers types, re-exports and `import()` too. */
const layers = {
  create(context) {
    const { filename } = context;
    const layer = layerOf(filename);
    const check = ({ source }) => {
      if (!source?.value?.startsWith(".")) return;
      const target = layerOf(join(dirname(filename), source.value));
      if (target > layer) context.report({ node: source, message: `${LAYERS[layer]} comes before ${LAYERS[target]}.` });
    };
    if (layer < 0)
      return { Program: (node) => context.report({ node, message: "Put this file in one of the LAYERS." }) };
    const kinds = ["ImportDeclaration", "ImportExpression", "ExportNamedDeclaration", "ExportAllDeclaration"];
    return Object.fromEntries(kinds.map((kind) => [kind, check]));
  },
};

function importRules(folder) {
  const patterns = [{ regex: "^zod$", message: "It weighs too much; use theory/zod.js." }];
  if (!EDGES.includes(folder)) patterns.push({ regex: "^node:", message: "Only the edges touch the host." });
  if (folder !== "kernel") patterns.push({ regex: "/generated/", message: "Go through kernel/kernel.ts." });
  if (folder === "theories") {
    const others = LAYERS.slice(0, LAYERS.indexOf("theory")).join("|");
    const regex = `^(\\.\\./)+(${others}|theory/(?!index\\.js))`;
    patterns.push({ regex, message: "Theories use the public theory API only." });
  }
  const host = EDGES.includes(folder) ? [] : ["window", "document", "process", "Buffer", "fetch"];
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: { "no-restricted-imports": ["error", { patterns }], "no-restricted-globals": ["error", ...host] },
  };
}

const TWO_IN_ONE = {
  selector: "VariableDeclarator[id.type=ArrayPattern][init.type=ArrayExpression]",
  message: "Declare each of these in a statement of its own.",
};
const OWN = { selector: "Identifier[name=own]", message: "Call it what it is." };
const POWER = { selector: "[operator=/^\\*\\*=?$/]", message: SAME_BITS };

export default typescript.config(
  { ignores: ["build/", "dist/", "src/kernel/generated/"] },
  js.configs.recommended,
  {
    ignores: ["test/stored/format-1/**"],
    rules: { "no-restricted-syntax": ["error", OWN, TWO_IN_ONE] },
  },
  { files: ["**/*.{js,mjs}"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.recommended],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["src/**/*.ts"],
    rules: {
      "no-duplicate-imports": "error",
      "no-eval": "error",
      "no-new-func": "error",
      "no-restricted-properties": [
        "error",
        ...ENGINE_DEPENDENT.map((property) => ({ object: "Math", property, message: SAME_BITS })),
      ],
      "no-restricted-syntax": ["error", OWN, TWO_IN_ONE, POWER],
    },
  },
  // Pictures feed no result.
  {
    files: ["src/view/**/*.ts"],
    rules: { "no-restricted-properties": "off", "no-restricted-syntax": ["error", OWN, TWO_IN_ONE] },
  },
  { files: ["src/**"], plugins: { mindlin: { rules: { layers } } }, rules: { "mindlin/layers": "error" } },
  ...[...new Set(LAYERS.map((layer) => layer.split("/")[0]))].map(importRules),
);
