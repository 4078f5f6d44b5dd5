import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

/** A folder of src/ imports only from those before it. */
const LAYERS = [
  "kernel",
  "symbolic",
  "linear",
  "mesh",
  "theory",
  "theories",
  "model",
  "analysis",
  "weno",
  "bem",
  "formats",
  "problem",
  "study",
  "hosts",
  "view",
  "cli",
];
/** The folders that may touch Node or the DOM. */
const EDGES = ["kernel", "hosts", "view", "cli"];

/** JavaScript engines round these differently. */
const ENGINE_DEPENDENT = [
  ...["sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh"],
  ...["exp", "expm1", "log", "log1p", "log2", "log10", "pow", "cbrt", "hypot", "random"],
];
const SAME_BITS = "It differs between engines; use src/kernel/math.ts.";

function importRules(layer, index) {
  const patterns = [{ regex: "^zod$", message: "It weighs too much; use theory/zod.js." }];
  const later = LAYERS.slice(index + 1);
  if (later.length > 0) {
    patterns.push({ regex: `^(\\.\\./)+(${later.join("|")})/`, message: `${layer}/ comes before that layer.` });
  }
  if (!EDGES.includes(layer)) patterns.push({ regex: "^node:", message: "Only the edges touch the host." });
  if (layer !== "kernel") patterns.push({ regex: "/generated/", message: "Go through kernel/kernel.ts." });
  if (layer === "theories") {
    const others = LAYERS.slice(0, LAYERS.indexOf("theory")).join("|");
    const regex = `^(\\.\\./)+(${others}|theory/(?!index\\.js)|errors|wording)`;
    patterns.push({ regex, message: "Theories use the public theory API only." });
  }
  const host = EDGES.includes(layer) ? [] : ["window", "document", "process", "Buffer", "fetch"];
  return {
    files: [`src/${layer}/**/*.ts`],
    rules: { "no-restricted-imports": ["error", { patterns }], "no-restricted-globals": ["error", ...host] },
  };
}

export default typescript.config(
  { ignores: ["build/", "dist/", "src/kernel/generated/"] },
  js.configs.recommended,
  { files: ["**/*.{js,mjs}"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.recommended],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["src/**/*.ts"],
    rules: {
      "no-eval": "error",
      "no-new-func": "error",
      "no-restricted-properties": [
        "error",
        ...ENGINE_DEPENDENT.map((property) => ({ object: "Math", property, message: SAME_BITS })),
      ],
      "no-restricted-syntax": ["error", { selector: "[operator=/^\\*\\*=?$/]", message: SAME_BITS }],
    },
  },
  // Pictures feed no result.
  { files: ["src/view/**/*.ts"], rules: { "no-restricted-properties": "off", "no-restricted-syntax": "off" } },
  ...LAYERS.map(importRules),
);
