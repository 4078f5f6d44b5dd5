// Moves the camera by mouse, touch and keyboard.
import type { Camera } from "./camera.js";

export interface Listener {
  canOrbit(): boolean;
  moved(): void;
  reset(): void;
  /** The place that the user asks about, in pixels of the picture, or none. */
  point(place?: readonly number[]): void;
}

const ARROWS: Record<string, number[] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const ZOOMS: Record<string, number | undefined> = { "+": 1.25, "=": 1.25, "-": 0.8 };
/** Pixels for each press of an arrow. */
const STRIDE = 24;

export function listenForGestures(area: HTMLElement, camera: Camera, listener: Listener): void {
  const placeOf = ({ clientX, clientY }: MouseEvent): number[] => {
    const { left, top } = area.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  listenForPointers(area, camera, listener, placeOf);
  listenForKeys(area, camera, listener);
  area.ondblclick = () => listener.reset();
  area.onwheel = (event) => {
    // The page keeps scrolling until the picture has been clicked.
    if (!event.ctrlKey && !area.matches(":focus")) return;
    event.preventDefault();
    const [x, y] = placeOf(event);
    camera.zoom(Math.exp(-event.deltaY / (event.deltaMode === 0 ? 400 : 12)), x, y);
    listener.moved();
  };
}

function listenForPointers(
  area: HTMLElement,
  camera: Camera,
  listener: Listener,
  placeOf: (event: MouseEvent) => number[],
): void {
  const pressed = new Map<number, number[]>();
  area.onpointerdown = (event) => {
    // The right button opens the menu, from which the picture can be saved.
    if (event.button === 2) return;
    area.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, placeOf(event));
    listener.point(placeOf(event));
  };
  area.onpointermove = (event) => {
    const from = pressed.get(event.pointerId);
    const to = placeOf(event);
    if (!from) return listener.point(to);
    pressed.set(event.pointerId, to);
    const other = [...pressed.values()].find((place) => place !== to);
    const x = to[0] - from[0];
    const y = to[1] - from[1];
    if (other) pinch(camera, from, to, other);
    else if (listener.canOrbit() && event.buttons === 1 && !event.shiftKey) camera.orbit(x, y);
    else camera.pan(x, y);
    listener.point();
    return listener.moved();
  };
  area.onpointerup = area.onpointercancel = (event) => pressed.delete(event.pointerId);
  // A finger leaves as it lifts, and its value should stay to be read.
  area.onpointerleave = (event) => event.pointerType === "touch" || listener.point();
}

/** One finger moves, and the body stays under both. */
function pinch(camera: Camera, from: number[], to: number[], other: number[]): void {
  const gap = ([x, y]: number[]): number => Math.max(Math.hypot(x - other[0], y - other[1]), 1);
  camera.pan((to[0] - from[0]) / 2, (to[1] - from[1]) / 2);
  camera.zoom(gap(to) / gap(from), (to[0] + other[0]) / 2, (to[1] + other[1]) / 2);
}

/** With no pointer, the value is read at the middle of the picture. */
function listenForKeys(area: HTMLElement, camera: Camera, listener: Listener): void {
  area.onblur = () => listener.point();
  area.onkeydown = (event) => {
    const arrow = ARROWS[event.key];
    const zoom = ZOOMS[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || !(arrow || zoom || event.key === "Home")) return;
    event.preventDefault();
    if (zoom) camera.magnify(zoom);
    else if (!arrow) listener.reset();
    else if (listener.canOrbit() && !event.shiftKey) camera.orbit(STRIDE * arrow[0], STRIDE * arrow[1]);
    else camera.pan(-STRIDE * arrow[0], -STRIDE * arrow[1]);
    listener.moved();
    listener.point([camera.width / 2, camera.height / 2]);
  };
}
