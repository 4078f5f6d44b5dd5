// The `tables` of a problem.
import * as z from "../../theory/zod.js";
import { DECIMAL_MARKS, type Separator, SEPARATORS } from "../../formats/csv-reader.js";
import { BEYOND } from "../../symbolic/table.js";
import { formula, object } from "../../theory/schema.js";

const common = {
  beyond: z.enum(BEYOND).optional().describe("What happens past the ends; hold unless given"),
  sort: z.boolean().optional().describe("Puts the points in the order of their abscissae"),
  duplicates: z
    .enum(["first", "last", "mean"])
    .optional()
    .describe("The value where points share an abscissa; an error unless given"),
};

const inline = object({
  points: z.array(z.array(formula).length(2)).min(2).describe("Pairs of an abscissa and a value"),
  ...common,
});

export const csvColumn = z.union([z.string(), z.int().min(1)]);

export const csvSettings = {
  file: z.string().describe("A CSV file: a path from the problem file, or a key of `files`"),
  separator: z
    .enum(Object.keys(SEPARATORS) as Separator[])
    .optional()
    .describe("Between cells; found from the file unless given"),
  decimal: z.enum(DECIMAL_MARKS).optional().describe("The decimal mark; found from the file unless given"),
  firstLine: z
    .int()
    .min(1)
    .optional()
    .describe("The line at which the numbers start; found from the file unless given"),
  skipText: z.boolean().optional().describe("Leaves out rows that lack a number"),
};

const fromFile = object({
  ...csvSettings,
  columns: z
    .array(csvColumn)
    .length(2)
    .optional()
    .describe("The abscissa and the value, each by header or by position from 1. Needed if more columns hold numbers"),
  ...common,
});

export const tableSchema = z.union([inline, fromFile]);
export type FileTableInput = z.input<typeof fromFile>;
export type TableInput = z.input<typeof tableSchema>;
