type Child = Node | string | false | null | undefined;

/** Text goes in as text nodes. Nothing on this page is ever parsed as markup. */
export function h(tag: string, attributes: Record<string, string> = {}, ...children: Child[]): HTMLElement {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.filter((child) => typeof child === "string" || child instanceof Node));
  return node;
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function button(label: string, onclick: () => void): HTMLElement {
  return Object.assign(h("button", { type: "button", "data-key": label }, label), { onclick });
}

/** Redraws only what has changed, and keeps the keyboard's focus on the element of the same `data-key`. */
export function draw(id: string, ...children: HTMLElement[]): void {
  const parent = byId(id);
  if (
    children.length === parent.children.length &&
    children.every((child, at) => child.isEqualNode(parent.children[at] ?? null))
  )
    return;
  const focused = parent.contains(document.activeElement) ? document.activeElement?.getAttribute("data-key") : null;
  parent.replaceChildren(...children);
  if (focused) parent.querySelector<HTMLElement>(`[data-key="${CSS.escape(focused)}"]`)?.focus({ preventScroll: true });
}

/** A state in a word, with the colour of `tone`. */
export function badge(tone: string, word: string): HTMLElement {
  return h("span", { class: `status ${tone}` }, word);
}
