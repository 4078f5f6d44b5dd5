// Problems are read with yaml's parser and its core schema. Its classes also refer to its writer, its conversion to
// objects and its other schemas, which no bundler can tell are never used.
const UNUSED = /\/(stringify\/\w+|visit|nodes\/(toJS|addPairToJSMap)|doc\/(createNode|applyReviver))\.js$/;

const CORE_TAGS = `import { schema } from "./core/schema.js";
export const coreKnownTags = {};
export const getTags = () => schema.slice();`;

export const trimYaml = () => ({
  name: "trim-yaml",
  transform(code, id) {
    const path = id.replaceAll("\\", "/");
    if (!path.includes("/node_modules/yaml/")) return null;
    if (path.endsWith("/schema/tags.js")) return CORE_TAGS;
    if (!UNUSED.test(path)) return null;
    const names = /^export \{ (.*) \};$/m.exec(code)[1].split(", ");
    return `function gone() { throw new Error("this part of yaml is not in the bundle"); }
export { ${names.map((name) => `gone as ${name}`).join(", ")} };`;
  },
});
