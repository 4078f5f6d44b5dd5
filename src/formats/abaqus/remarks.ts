// What a deck has that is passed over, and that a run mentions since it may be a slip.
import type { Warning } from "../../base/warnings.js";
import type { InputError } from "../../base/errors.js";

/** Finding the number of a line takes a pass over the file. */
const MOST_REMARKS = 10;

export class Remarks {
  private readonly byTopic = new Map<string, Warning>();

  /** Only the first of a topic is kept. */
  add(topic: string, fault: () => InputError): void {
    if (this.byTopic.has(topic) || this.byTopic.size === MOST_REMARKS) return;
    this.byTopic.set(topic, { code: "mesh-file", message: `mesh: ${fault().reason}` });
  }

  get warnings(): Warning[] {
    return [...this.byTopic.values()];
  }
}
