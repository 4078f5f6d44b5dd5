// The script of report.html, which hands the scene in the file to the viewer.
import { fromBase64, inflate } from "../deflate.js";
import { unpackScene } from "./pack.js";

const waiting = document.getElementById("waiting")!;
waiting.textContent = "Drawing…";
try {
  const packed = await inflate(fromBase64(document.getElementById("scene")!.textContent));
  document.querySelector("mindlin-view")!.scene = unpackScene(packed);
  waiting.remove();
} catch (error) {
  waiting.textContent = `The pictures cannot be drawn; the file may be damaged, or the browser too old. ${error}`;
}
