// The reference cases, by model.
import { readdirSync, readFileSync } from "node:fs";

const folder = new URL("cases/", import.meta.url);

export const MODELS = readdirSync(folder)
  .map((file) => file.replace(/\.json$/, ""))
  .sort();

export const casesOf = (model) => JSON.parse(readFileSync(new URL(`${model}.json`, folder), "utf8")).cases;
