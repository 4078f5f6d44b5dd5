// The data lines of *ELEMENT: a label, then nodes, which may go on over further lines.
import type { Fields } from "./fields.js";
import type { Keyword } from "./keyword.js";
import type { Scope } from "./scope.js";

export interface ElementLine {
  label: number;
  /** Valid until the next element is read. */
  nodes: Int32Array;
  /** Whether its line lists further nodes. */
  hasSurplus: boolean;
}

export const typeNameOf = (keyword: Keyword): string => keyword.required("TYPE").toUpperCase();

/** Calls `take` for each element of a keyword whose type has `count` nodes. */
export function eachElement(
  keyword: Keyword,
  count: number,
  scope: Scope,
  take: (element: ElementLine, fields: Fields) => void,
): void {
  const nodes = new Int32Array(count);
  keyword.eachLine((fields) => {
    if (!fields.nextFilled()) return;
    const label = fields.label();
    const start = fields.file.mark;
    const lines = readNodeList(scope, fields, nodes);
    const hasSurplus = lines > 0 && listsMore(fields);
    // A line that is too short has taken the label of the next element for a node, and left the rest of that line.
    if (lines === 0 || (lines > 1 && hasSurplus))
      throw fields.file.fault(`element ${label} does not have the ${count} nodes of a ${typeNameOf(keyword)}`, start);
    fields.file.mark = start;
    take({ label, nodes, hasSurplus }, fields);
  });
}

/** Fills `nodes`, and returns the number of lines that this took; 0 if the data end first. */
function readNodeList(scope: Scope, fields: Fields, nodes: Int32Array): number {
  let lines = 1;
  for (let a = 0; a < nodes.length; a++) {
    for (; !fields.nextFilled(); lines++) if (!fields.nextLine()) return 0;
    nodes[a] = scope.node(fields);
  }
  return lines;
}

/** Zeros only pad a line. */
function listsMore(fields: Fields): boolean {
  while (fields.nextFilled()) if (fields.value !== 0) return true;
  return false;
}
