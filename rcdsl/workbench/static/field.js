// One row of a form: description, symbol, a box with its unit, and a place for a message.
// A draft always holds a value with its unit, as a case file does. The box leaves out the unit that stands beside it.

import { fill, h, quoting, select } from "./dom.js";
import { say } from "./words.js";

const BARE_NUMBER = /^[-+−–]? ?[.,]?\d[\d\s.,]*([eE][-+]?\d+|[*·×] ?10\^[-+]?\d+)?$/;
const isBare = (text) => BARE_NUMBER.test(text.trim());
const itemsOf = (text) =>
  text
    .split(";")
    .map((item) => item.trim())
    .filter((item, k, all) => item || k < all.length - 1);
// In "6; 7 m" the 6 may be metres too, so it gets no unit from the page, and the server asks for one.
const areBare = (text) => itemsOf(text).every((item) => !item || isBare(item));

export function shown(value, units) {
  if (Array.isArray(value)) {
    if (!value.length || value.some(Array.isArray))
      return JSON.stringify(value).replaceAll('",', '"; ').replaceAll('"', "");
    const items = value.map((item) => shown(item, units));
    return (items.every((item, k) => item !== value[k]) ? items : value).join("; ");
  }
  const unit = units.find((spelling) => spelling && value.endsWith(` ${spelling}`));
  const number = unit && value.slice(0, -unit.length - 1);
  return number && isBare(number) ? number : value;
}

function meant(text, about) {
  const withUnit = (item) => (about.unit && isBare(item) ? `${item.trim()} ${about.unit}` : item);
  if (!about.list || !text.trim() || text.includes("[")) return withUnit(text);
  // Commas that may part items are left for the server to read or refuse.
  const isOneItem = !text.includes(",") || (about.unit && /^[^,]*\d,\d[^,]*$/.test(text));
  if (!text.includes(";") && !isOneItem) return text;
  return areBare(text) ? itemsOf(text).map(withUnit) : itemsOf(text);
}

export const pretty = (unit) =>
  unit.replaceAll("*", "·").replace(/\^([2-6])(?![\d.])/g, (_, power) => "²³⁴⁵⁶"[power - 2]);

function symbol(about) {
  const [base, index] = about.symbol ?? [];
  return base ? h("span.symbol", { title: about.name }, h("i", {}, base), h("sub", {}, index)) : h("span.symbol");
}

function textBox(about, value, onChange) {
  const input = h("input", { value: shown(value, about.spellings ?? []), spellcheck: false, autocomplete: "off" });
  const unit = h("span.unit", {}, pretty(about.unit ?? ""));
  const showUnit = () => (unit.hidden = !areBare(input.value));
  showUnit();
  // A case file's bare number has no unit, and gets none until it is typed again.
  if (value && [value].flat().some((item) => typeof item === "string" && isBare(item))) unit.hidden = true;
  input.oninput = () => {
    showUnit();
    onChange(meant(input.value, about));
  };
  return [input, unit];
}

function dropDown(about, value, onChange) {
  const options =
    about.kind === "boolean"
      ? [
          ["true", say("yes")],
          ["false", say("no")],
        ]
      : about.options.map((o) => [o.value, o.label]);
  return [select([["", "—"], ...options], value, { onchange: (event) => onChange(event.target.value) })];
}

// `group` makes the control's id unique on the page.
export function field(group, about, value = "", onChange, extra = null) {
  const isChoice = !about.list && !Array.isArray(value) && (about.kind === "boolean" || about.options?.length);
  const [control, unit] = (isChoice ? dropDown : textBox)(about, value, onChange);
  control.id = `${group}-${about.name}`;
  control.setAttribute("aria-describedby", `${control.id}-message`);
  const hint = [about.name, about.where, about.ref, about.list && say("listHint")].filter(Boolean).join("\n");
  return h(
    about.list ? "div.field.wide" : "div.field",
    { "data-name": about.name },
    h("label", { htmlFor: control.id, title: hint }, about.description || about.name),
    extra ?? symbol(about),
    h("span.box", {}, control, unit),
    h("div.message", { id: `${control.id}-message` }),
  );
}

export function mark(row, state, message = "") {
  row.dataset.state = state;
  row.querySelector("input, select").setAttribute("aria-invalid", state === "error");
  fill(row.querySelector(".message"), quoting(message));
}

// What an empty field stands for.
export function setBlank(row, text) {
  const control = row.querySelector("input, select");
  if (control.options) control.options[0].text = text || "—";
  else control.placeholder = text;
  row.classList.toggle("blank", !control.value);
}

export function removeButton(onRemove) {
  return h("button.plain", { title: say("remove"), "aria-label": say("remove"), onclick: onRemove }, "✕");
}
