// An entry of the gallery, as examples.json lists it.

export interface Example {
  /** Its problem is examples/NAME.yaml. */
  name: string;
  description: string;
  group: string;
  tags: string[];
  /** Further words that a search finds: those of the comment at its top. */
  about: string;
  /** Its path in examples/. */
  picture?: string;
  /** The module with its theory, and its meshes and tables, all in examples/. */
  theory?: string;
  files: string[];
}
