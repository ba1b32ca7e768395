// Building elements. A string child is always text, never markup.

export const byId = (id) => document.getElementById(id);

const present = (children) => children.flat(Infinity).filter(Boolean);

// h("input.wide", {value: "1", "aria-label": "Span"}, ...children)
export function h(selector, properties = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  element.append(...present(children));
  for (const [key, value] of Object.entries(properties)) {
    if (key.includes("-")) element.setAttribute(key, value);
    else element[key] = value;
  }
  return element;
}

export function fill(element, ...children) {
  element.replaceChildren(...present(children));
}

// Messages quote names in backticks.
export function quoting(message) {
  return message.split("`").map((piece, k) => (k % 2 ? h("code", {}, piece) : piece));
}

// `options` are [value, label] pairs. A value that is not among them is added, so that it never shows as another.
export function select(options, value, properties) {
  const all = options.some(([known]) => known === value) ? options : [...options, [value, value]];
  return h(
    "select",
    { ...properties, value },
    all.map(([known, label]) => h("option", { value: known }, label)),
  );
}

export function notify(message) {
  const notice = byId("notice");
  notice.hidden = !message;
  fill(notice, h("span", {}, quoting(message)), h("button.plain", { onclick: () => notify("") }, "✕"));
}

// Runs `build` only when `inputs` differ from the last time, so that typing never loses the caret.
const built = new WeakMap();
export function rebuild(element, inputs, build) {
  const signature = JSON.stringify(inputs);
  if (built.get(element) === signature) return;
  built.set(element, signature);
  fill(element, build());
}
