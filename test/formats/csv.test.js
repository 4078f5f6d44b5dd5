import { expect, test } from "vitest";
import { readColumns } from "../../src/formats/csv-columns.js";
import { errorOf } from "../support/problems.js";

const valuesOf = (text, options) => readColumns(text, options).flatMap(({ values }) => values);

test.each([
  ["plain", "t,f\n0,-1.5\n2,1250\n"],
  ["no header and no last line end", "0,-1.5\n2,1.25e3"],
  ["semicolons and decimal commas", "t;f\r\n0;-1,5\r\n2;1,25E+03\r\n"],
  ["tabs and decimal commas", "t\tf\r0,0\t-1,5\r2,0\t1250\r"],
  ["aligned by spaces", "# time (s)  force (N)\n  0   -1.5 \n  2   1250\n"],
  ["spaces after commas", "t, f\n0, -1.5\n2, 1250\n"],
  ["a title, units and empty rows", "Test 7, 20 C;;\nLength;25\n;;\nt;f\ns;N\n\n0;-1,5\n;\n2;1250\n;;\n"],
  ["units that look like values", "e,rate\n-,1/s\n0,-1.5\n2,1250\n"],
  ["quotes", '"a ""long""\ntitle"\n"t","f, net"\n"0","-1,5"\n"2","1250"\n'],
  ["a sep= line", "sep=|\nt|f\n0|-1.5\n2|1250\n"],
  ["trailing separators", "t,f,\n0,-1.5,\n2,1250,\n"],
  ["an empty first column and notes", ";t;f;note\n;0;-1,5;start\n;2;1250\n"],
  ["grouped digits", "t;f\n0;−1,5\n2;1.250,0\n"],
  ["digits grouped by blanks", "t;f\n0;-1,5\n2;1\u202f250\n"],
  ["columns by header", "size,3,4\nn,f,t\n1,-1.5,0\n2,1250,2\n", { columns: ["t", "f"] }],
  ["columns by position", "n;f;t\n1;-1,5;0\n2;1250;2\n", { columns: [3, 2] }],
  ["a settled comma", 't,f\n0,"-1,500"\n2,1250\n', { decimal: "comma" }],
  ["skipped text", "t,f\n0,-1.5\n1,#N/A\n1.5,\n2,1250\nend\n", { skipText: true }],
  ["numbers in the title", "10,20\nt,f\n0,-1.5\n2,1250\n", { firstLine: 3 }],
])("reads CSV with %s", (_, text, options) => expect(valuesOf(text, options)).toEqual([0, -1.5, 2, 1250]));

test.each([
  ["t;f\n0;0\n1;1,234\n", /line 3: '1,234' is 1234 with decimal: point, and 1.234 with decimal: comma/],
  ["t;f\n0;0\n1;1.234\n", /line 3: '1.234' is 1.234 with decimal: point, and 1234 with/],
  ['t,f\n0,0\n1,"1,234"\n', /line 3: '1,234' is 1234 with/],
  ["t;f\n0;0,5\n1;1.5\n", /line 3: '1.5' does not fit the table's decimal comma/],
  ["t,f\n0,0\n1,n/a\n2,3\n", /line 3: column 2 holds 'n\/a'.*skipText: true/],
  ["t,f\n0,O\n1,1\n2,3\n", /line 2: column 2 holds 'O'/],
  ["t,f\n0 s,0 N\n1,1\n2,3\n", /line 2: column 1 holds '0 s'/],
  ["t,f\n0,0\n1,\n2,3\n", /line 3: column 2 is empty/],
  ["t,f\n0,0\n1,5%\n", /line 3: column 2 holds '5%'/],
  ["t,f\n0,0\n1,1e999\n", /line 3: '1e999' is too large/],
  ["t,f,g\n0,0,0\n1,2,3\n", /line 2: .*columns: \[1, 2\]/],
  ["t,f\n0,0\n0,5,1\n", /line 3: '0,5,1' has 3 cells, but line 1 has 2/, { columns: ["t", "f"] }],
  ["0,0\n0,5,1\n", /line 2: '0,5,1' has 3 cells/, { columns: [1, 2] }],
  ["time,force\n0,0\n", /no column 'forse'; did you mean 'force'/, { columns: ["time", "forse"] }],
  ["t,f,f\n0,0,0\n", /line 1: two columns are called 'f'; choose by position, as 2 or 3/, { columns: ["t", "f"] }],
  ['t,f\n0,"0\n1,1\n', /line 2: a quote opens here/],
  ["", /no row holds two numbers/],
])("refuses the CSV %j", async (text, message, options) => {
  expect((await errorOf(() => valuesOf(text, options))).message).toMatch(message);
});
