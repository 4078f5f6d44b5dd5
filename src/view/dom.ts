// Builds elements. Strings always become text nodes, which is what keeps users' names from being read as markup.

type Child = Node | string | false | undefined;
type Tags = HTMLElementTagNameMap;

export function element<T extends keyof Tags>(
  tag: T,
  properties: Partial<Tags[T]> = {},
  ...children: Child[]
): Tags[T] {
  const created = Object.assign(document.createElement(tag), properties);
  for (const child of children) if (child) created.append(child);
  return created;
}

export function svg(
  tag: string,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElement {
  const created = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) created.setAttribute(name, String(value));
  for (const child of children) created.append(child);
  return created;
}

export const box = (className: string, ...children: Child[]): HTMLDivElement =>
  element("div", { className }, ...children);

export const labelled = (text: string, control: HTMLElement): HTMLLabelElement =>
  element("label", {}, element("span", {}, text), control);

/** `name` says in words what a symbol on the button means. */
export function button(text: string, onclick: () => void, name?: string): HTMLButtonElement {
  return element("button", { type: "button", onclick, ...(name && { ariaLabel: name, title: name }) }, text);
}

/** Replaces the choices of a list. Each is a value, or a value and its text. */
export function offer(select: HTMLSelectElement, choices: readonly (string | string[])[], chosen: string): void {
  const pairs = choices.map((choice) => (typeof choice === "string" ? [choice, choice] : choice));
  const isSame = ([value, text]: string[], k: number): boolean =>
    select.options[k].value === value && select.options[k].textContent === text;
  // Rebuilding a list would close it under the user's hand.
  if (pairs.length !== select.length || !pairs.every(isSame))
    select.replaceChildren(...pairs.map(([value, text]) => new Option(text, value)));
  select.value = chosen;
}

/** Shows a note beside a place in its parent, on the side where there is room. */
export function placeTip(tip: HTMLElement, x: number, y: number, ...lines: string[]): void {
  tip.replaceChildren(...lines.map((line) => element("div", {}, line)));
  tip.hidden = false;
  const left = x + 14 + tip.offsetWidth > tip.parentElement!.clientWidth ? x - 14 - tip.offsetWidth : x + 14;
  const top = y - 10 - tip.offsetHeight < 0 ? y + 14 : y - 10 - tip.offsetHeight;
  tip.style.translate = `${Math.max(left, 0)}px ${top}px`;
}
