// An entry of the gallery, as examples.json lists it.

export interface Example {
  /** Its problem is examples/NAME.yaml. */
  name: string;
  description: string;
  group: string;
  tags: string[];
  /** The module with its theory, and its meshes and tables, all in examples/. */
  theory?: string;
  files: string[];
}
