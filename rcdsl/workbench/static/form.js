// The inputs of a script, its title block and its own tables.

import { byId, h, rebuild, select } from "./dom.js";
import { field, mark, pretty, removeButton, setBlank, shown } from "./field.js";
import { own } from "./store.js";
import { language, say } from "./words.js";

const isEmpty = (value) => value === undefined || (typeof value === "string" && !value.trim());

// Rows for the values of `table` that the script does not ask for. They are shown, since they count all the same.
export function strangers(session, group, table, known) {
  const names = Object.keys(table).filter(
    (name) => !isEmpty(table[name]) && !known.some((about) => about.name === name),
  );
  const row = (name) => {
    const remove = removeButton(() => session.edit(() => delete table[name], { redraw: true }));
    return field(group, { name }, table[name], (value) => session.edit(() => (table[name] = value)), remove);
  };
  return names.length > 0 && [h("h2", {}, say("foreign")), names.map(row)];
}

function givenRows(session, givens) {
  const table = session.draft.given;
  const set = (name, value) => {
    table[name] = value;
    session.draft.example &&= session.draft.example.filter((other) => other !== name);
  };
  const row = (about) =>
    field("given", about, own(table, about.name), (value) => session.edit(() => set(about.name, value)));
  const group = (heading, members) => members.length > 0 && [h("h2", {}, say(heading)), members.map(row)];
  return [
    group(
      "needed",
      givens.filter((about) => about.main),
    ),
    group(
      "optional",
      givens.filter((about) => !about.main),
    ),
    strangers(session, "given", table, givens),
  ];
}

function extras(session, tables) {
  const { about, tables: chosen } = session.draft;
  const aboutRow = (key) => {
    const input = h("input", {
      id: `about-${key}`,
      value: about[key],
      oninput: () => session.edit(() => (about[key] = input.value)),
    });
    return h("label.pair", {}, say(key), input);
  };
  const files = [["", say("standardTable")], ...session.catalog.tables.map((name) => [name, name])];
  const tableRow = (name) => {
    const onchange = (event) => session.edit(() => (chosen[name] = event.target.value));
    return h("label.pair", {}, name, select(files, own(chosen, name) ?? "", { id: `table-${name}`, onchange }));
  };
  const names = [...new Set([...tables, ...Object.keys(chosen)])];
  const summary = [h("summary", {}, say("ownTables")), h("p.hint", {}, say("ownTablesHint"))];
  return [
    h("h2", {}, say("titleBlock")),
    Object.keys(about).map(aboutRow),
    names.length > 0 && h("details", { open: Object.values(chosen).some(Boolean) }, summary, names.map(tableRow)),
  ];
}

function defaultText(about, view, { withUnit }) {
  const worked = own(view.defaults ?? {}, about.name);
  if (worked === undefined) return pretty(withUnit ? about.default : shown(about.default, [about.unit]));
  return withUnit && about.unit ? `${worked} ${pretty(about.unit)}` : worked;
}

const isMapped = (view, about) => Boolean(view.mapped?.includes(about.name));

// The fields that were cleared, and whose default now counts.
export function emptiedFields(session, view) {
  const wasEmptied = (value) => value !== undefined && isEmpty(value);
  const counts = (about) => about.default && !isMapped(view, about) && view.used?.includes(about.name) !== false;
  return (session.form?.givens ?? [])
    .filter((about) => wasEmptied(own(session.draft.given, about.name)) && counts(about))
    .map((about) => ({ name: about.name, text: `${about.name} = ${defaultText(about, view, { withUnit: true })}` }));
}

// An example's value that was overlooked would count like any other.
export const exampleNames = (session, view) =>
  (session.draft.example ?? []).filter((name) => !isMapped(view, { name }));

function exampleNote(session, names) {
  const clear = () => {
    for (const name of session.draft.example.splice(0)) session.draft.given[name] = "";
  };
  const button = h(
    "button",
    { id: "clear-example", onclick: () => session.edit(clear, { redraw: true }) },
    say("clear"),
  );
  return names.length > 0 && [h("span", { title: names.join(", ") }, say("fromExample", names.join(", "))), button];
}

export function showForm(session, view) {
  const { givens, tables } = session.form ?? { givens: [], tables: [] };
  rebuild(
    byId("form"),
    [session.serial, language(), session.form?.givens],
    () => session.form && givenRows(session, givens),
  );
  rebuild(byId("extras"), [session.serial, language(), tables], () => extras(session, tables));
  const untouched = exampleNames(session, view);
  rebuild(byId("example"), [session.serial, language(), untouched], () => exampleNote(session, untouched));
  const emptied = emptiedFields(session, view);
  for (const row of byId("form").querySelectorAll(".field")) {
    const about = givens.find((given) => given.name === row.dataset.name) ?? { name: row.dataset.name, default: "" };
    const error = view.errors?.find((problem) => problem.given === about.name);
    const fallback = emptied.find(({ name }) => name === about.name);
    const isBlank = isEmpty(own(session.draft.given, about.name));
    row.classList.toggle("example", untouched.includes(about.name));
    row.hidden = isMapped(view, about) && !error;
    setBlank(row, defaultText(about, view, { withUnit: false }));
    if (error) mark(row, "error", error.message);
    else if (fallback) mark(row, "warning", say("emptied", fallback.text));
    else if (!isBlank && view.used?.includes(about.name) === false) mark(row, "note", say("unused"));
    else mark(row, isBlank && about.default ? "default" : "");
    row.querySelector("label").dataset.tag = row.dataset.state === "default" ? say("byDefault") : "";
  }
}
