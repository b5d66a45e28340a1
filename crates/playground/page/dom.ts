// Making elements. A string becomes a text node, and never markup.

export type Content = Node | string | false | undefined;

type Properties<Tag extends keyof HTMLElementTagNameMap> = Partial<HTMLElementTagNameMap[Tag]>;

export const present = (content: Content[]) => content.filter((it) => it !== false && it !== undefined);

/** `tag` may have classes after it, as in `p.note`. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag | `${Tag}.${string}`,
  properties: Properties<Tag> = {},
  ...content: Content[]
): HTMLElementTagNameMap[Tag] {
  const [name, ...classes] = tag.split(".");
  const made = Object.assign(document.createElement(name as Tag), properties);
  made.classList.add(...classes);
  made.append(...present(content));
  return made;
}

export function fill(element: Element, ...content: Content[]) {
  element.replaceChildren(...present(content));
}

export function button(className: string, onclick: () => unknown, ...content: Content[]) {
  return h(`button.${className}`, { type: "button", onclick }, ...content);
}

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new Error(`index.html lacks #${id}`);
}

/** The library puts code between backticks, and doubles a backtick inside it. */
export function prose(text: string): Content[] {
  const parts = text.split(/`((?:[^`]|``)+)`/);
  return parts.map((part, at) => (at % 2 ? h("code", {}, part.replaceAll("``", "`")) : part));
}

export const counted = (count: number, noun: string) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

export const word = (text: string) => (text ? h("code", {}, text) : h("i", {}, "the empty word"));

/** A field for a whole number. What is no such number is marked, and `onChange` is not told of it. */
export function numberField(label: string, max: number, onChange: (value: number) => void) {
  const field = h("input", { type: "number", min: "0", max: String(max), required: true, ariaLabel: label });
  field.oninput = () => {
    if (field.reportValidity()) onChange(field.valueAsNumber);
  };
  return field;
}
