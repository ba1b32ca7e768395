// A force table: its file, which column feeds which input, and the rows worth opening.

import { byId, fill, h, notify, rebuild, select } from "./dom.js";
import { pretty, removeButton } from "./field.js";
import { send, succeeded } from "./server.js";
import { openUnsaved } from "./store.js";
import { language, say } from "./words.js";

const FORM = "="; // in place of a column: the form's value, in every row
const settingsOf = (session) => session.draft.batch ?? {};

function change(session, changes, redraw = true) {
  session.edit(() => (session.draft.batch = { ...settingsOf(session), ...changes }), { redraw });
}

// `role` is "table" for the forces, or "members" for sizes by element.
export async function takeTable(session, file, role = "table") {
  notify(say("waiting"));
  const receipt = await send("table", file);
  if (!succeeded(receipt)) return;
  change(session, { [role]: receipt });
  if (session.tab !== "batch") session.showTab("batch");
}

function chooser(session, role, button) {
  const input = h("input", { id: `${role}-file`, type: "file", accept: ".csv,.tsv,.txt,.xlsx,.xls", hidden: true });
  input.onchange = async () => {
    if (input.files[0]) await takeTable(session, input.files[0], role);
    input.value = "";
  };
  button.onclick = () => input.click();
  return [button, input];
}

const labelOf = ({ name, unit }) => (unit ? `${name}, ${pretty(unit)}` : name);

function preview(columns) {
  const depth = Math.min(3, Math.max(...columns.map((column) => column.sample.length)));
  const rows = Array.from({ length: depth }, (_, k) =>
    h(
      "tr",
      {},
      columns.map((column) => h("td", {}, column.sample[k])),
    ),
  );
  return h(
    "div.sheet",
    {},
    h(
      "table",
      {},
      h(
        "tr",
        {},
        columns.map((column) => h("th", {}, labelOf(column))),
      ),
      rows,
    ),
  );
}

function mappings(session, table) {
  const givens = session.form?.givens ?? [];
  const columns = [...table.columns, ...table.member_columns];
  const chosen = () => settingsOf(session).map ?? {};
  const byName = Object.fromEntries(Object.entries(table.by_name).map(([name, column]) => [name, { column }]));
  const all = { ...byName, ...chosen() };
  const set = (name, choice, redraw) =>
    change(session, { map: { ...chosen(), [name]: { ...all[name], ...chosen()[name], ...choice } } }, redraw);
  const row = ([name, { column = "", sign = "", unit = "" }]) => {
    const about = givens.find((given) => given.name === name);
    const control = (key, label = key) => ({ id: `map-${name}-${key}`, "aria-label": `${name}: ${say(label)}` });
    const options = [
      ["", `${say("column")}…`],
      ...columns.map((each) => [each.name, labelOf(each)]),
      [FORM, say("fromForm")],
    ];
    const signs = [
      ["", say("asItIs")],
      ["flipped", say("flipped")],
      ["magnitude", say("magnitude")],
    ];
    const lacksUnit = column && column !== FORM && about?.unit && !columns.find((each) => each.name === column)?.unit;
    const drop = () =>
      change(session, { map: Object.fromEntries(Object.entries(chosen()).filter(([other]) => other !== name)) });
    return h(
      "div.mapping",
      {},
      h("span", {}, h("code", {}, name), " ", about?.description),
      select(options, column, {
        ...control("column"),
        onchange: (event) => set(name, { column: event.target.value, unit: "" }),
      }),
      about?.kind === "number" &&
        column !== FORM &&
        select(signs, sign, {
          ...control("sign"),
          onchange: (event) => set(name, { sign: event.target.value }, false),
        }),
      (lacksUnit || unit) &&
        h("input", {
          ...control("unit"),
          value: unit,
          placeholder: say("unit"),
          oninput: (event) => set(name, { unit: event.target.value }, false),
        }),
      Object.hasOwn(chosen(), name) && removeButton(drop),
    );
  };
  const free = givens
    .filter(({ name }) => !Object.hasOwn(all, name))
    .map((about) => [about.name, `${about.name} — ${about.description}`]);
  return [
    h("h2", {}, say("mapping")),
    h("p.hint", {}, say("mappingHint")),
    Object.entries(all).map(row),
    select([["", say("addMapping")], ...free], "", {
      id: "add-mapping",
      "aria-label": say("addMapping"),
      onchange: (event) => set(event.target.value, {}),
    }),
  ];
}

function rowChoices(session, table) {
  const { by = "", sheet = "", where = [], members } = settingsOf(session);
  const keys = [["", "—"], ...table.columns.filter((column) => !column.force).map(({ name }) => [name, name])];
  const choice = (key, options, value) =>
    h(
      "label.pair",
      {},
      say(key),
      select(options, value, {
        id: `batch-${key}`,
        onchange: (event) => change(session, { [key]: event.target.value }, false),
      }),
    );
  const filter = ({ column = "", values = "" }, k) => {
    const set = (part, redraw) => {
      const filters = [...(settingsOf(session).where ?? [])];
      filters[k] = { ...filters[k], ...part };
      change(session, { where: filters.filter((each) => each.column) }, redraw);
    };
    const which = select(keys, column, {
      id: `where-${k}`,
      "aria-label": say("onlyRows"),
      onchange: (event) => set({ column: event.target.value, values: "" }),
    });
    const what = h("input", {
      id: `where-${k}-values`,
      value: values,
      placeholder: say("values"),
      oninput: (event) => set({ values: event.target.value }, false),
    });
    return h("div.pair", {}, say("onlyRows"), h("span.inline", {}, which, column && ["=", what]));
  };
  const sheets = [["", say("allSheets")], ...table.sheets.map(({ name }) => [name, name])];
  const sizes = [
    chooser(session, "members", h("button", {}, members?.name ?? say("chooseFile"))),
    members && removeButton(() => change(session, { members: null })),
  ];
  return [
    h("h2", {}, say("rows")),
    choice("by", keys, by),
    [...where, {}].map(filter),
    (table.sheets.length > 1 || sheet) && choice("sheet", sheets, sheet),
    h("div.pair", {}, say("members"), h("span.inline", {}, sizes)),
  ];
}

function worstRows(session, rows) {
  const open = (row) => {
    const { batch, ...draft } = structuredClone(session.draft);
    draft.example &&= draft.example.filter((name) => !Object.hasOwn(row.given, name));
    draft.about.member = [draft.about.member, row.place].filter(Boolean).join(", ");
    openUnsaved(
      batch.table.name.replace(/(\.\w+)?$/, "-row.toml"),
      { ...draft, given: { ...draft.given, ...row.given }, claimed: {} },
      "run",
    );
  };
  const line = (row) =>
    h(
      "button",
      { className: row.verdict, onclick: () => open(row) },
      h("span", {}, row.place),
      h("small", {}, say(row.verdict)),
      h("b", {}, row.utilization),
    );
  return (
    rows?.length > 0 &&
    h(
      "details",
      { open: session.showsRows ?? false, ontoggle: ({ target }) => (session.showsRows = target.open) },
      h("summary", {}, say("worstRows")),
      rows.map(line),
    )
  );
}

export function showBatch(session, view) {
  const { table: file, members } = settingsOf(session);
  const table = (session.table = view.table ?? session.table);
  rebuild(byId("batch"), [session.serial, language(), table, session.form?.givens], () => [
    chooser(session, "table", h("button.drop", {}, file && h("b", {}, file.name), h("span.hint", {}, say("drop")))),
    table
      ? [preview(table.columns), mappings(session, table), rowChoices(session, table)]
      : members && rowChoices(session, { columns: [], sheets: [] }),
  ]);
  fill(byId("rows"), worstRows(session, view.rows));
}
