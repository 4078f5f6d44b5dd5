// Only the JSON Schema and the reference pages read the descriptions of a problem's keys, and both are made from the
// sources. In a bundle each would cost its text, and a copy of its schema at every start.
const DESCRIPTION = /\.describe\(\s*"(?:[^"\\]|\\.)*",?\s*\)/g;

export const dropDescriptions = () => ({
  name: "drop-descriptions",
  transform: (code, id) => (/[\\/]src[\\/]problem[\\/]schema[\\/]/.test(id) ? code.replace(DESCRIPTION, "") : null),
});
