// The script editor: a transparent text box over a painted copy of its text.

import { byId, fill, h, quoting, rebuild } from "./dom.js";
import { language, say } from "./words.js";

const either = (words) => `(?:${words.replaceAll(" ", "|")})(?![\\p{L}\\d_])`;
const STATEMENT = `${either("given compute check require function use run")}|${either("title code section note unchecked")}(?= *")|^(?:table|draw)(?= )`;
const KEYWORD = either(
  "if then elif else end select from where by otherwise for in and or not true false passes optional ru ref symbol detailing unconfirmed",
);
const UNIT_PART = "(?:\\p{L}+|[%°])(?:\\^-?\\d+)?";
const TOKEN = new RegExp(
  [
    "(?<comment>#.*)",
    '(?<string>"(?:\\\\.|[^"\\\\])*"?)',
    "(?<id>(?<=\\b(?:use|run) +)[\\p{L}\\d_/-]+)",
    `(?<statement>${STATEMENT})`,
    `(?<keyword>${KEYWORD})`,
    `(?<number>\\d[\\d.]*(?:[eE][-+]?\\d+)?(?: *(?!${KEYWORD}|${STATEMENT})${UNIT_PART}(?:[*/·]${UNIT_PART})*)?)`,
    "(?<call>[\\p{L}_][\\p{L}\\d_]*(?=\\())",
    "[\\p{L}_][\\p{L}\\d_]*",
  ].join("|"),
  "gu",
);

export const STARTER = {
  en: `title "Simply supported beam"

given q: kN/m = 12 kN/m where q > 0 "Design load"
given l: m = 6 m where l > 0 "Span"
given W: cm^3 = 472 cm^3 where W > 0 "Section modulus"
given Ry: MPa = 240 MPa where Ry > 0 "Design strength"

compute M: kN*m = q * l^2 / 8 "Moment at mid-span"
compute sigma: MPa = M / W "Bending stress"
check strength: sigma <= Ry "Bending strength"
`,
  ru: `title "Однопролётная балка"

given q: кН/м = 12 кН/м where q > 0 "Расчётная нагрузка"
given l: м = 6 м where l > 0 "Пролёт"
given W: см^3 = 472 см^3 where W > 0 "Момент сопротивления"
given Ry: МПа = 240 МПа where Ry > 0 "Расчётное сопротивление"

compute M: кН*м = q * l^2 / 8 "Момент в середине пролёта"
compute sigma: МПа = M / W "Напряжение"
check strength: sigma <= Ry "Прочность при изгибе"
`,
};

// `faults` are [from, to) within the line.
function paintedLine(line, faults) {
  const kinds = new Array(line.length).fill("");
  for (const match of line.matchAll(TOKEN)) {
    const kind = Object.keys(match.groups).find((name) => match.groups[name] !== undefined) ?? "";
    kinds.fill(kind, match.index, match.index + match[0].length);
  }
  for (const [from, to] of faults)
    kinds.fill("fault", Math.max(0, Math.min(from, line.length - 1)), Math.max(to, from + 1));
  const pieces = [];
  for (let from = 0, to = 1; from < line.length; to++) {
    if (kinds[to] === kinds[from]) continue;
    pieces.push(h("span", { className: kinds[from] }, line.slice(from, to)));
    from = to;
  }
  return pieces;
}

function paint(errors) {
  const lines = byId("source").value.split("\n");
  const painted = byId("painted");
  while (painted.children.length > lines.length) painted.lastChild.remove();
  let start = 0;
  lines.forEach((line, k) => {
    const here = errors.filter(({ range }) => range && range[0] >= start && range[0] <= start + line.length);
    const faults = here.map(({ range }) => [range[0] - start, range[1] - start]);
    const row = painted.children[k] ?? painted.appendChild(h("div"));
    row.className = here.length ? "faulty" : "";
    row.dataset.message = here[0]?.message ?? "";
    rebuild(row, [line, faults], () => paintedLine(line, faults));
    start += line.length + 1;
  });
  showBalloonAtCaret();
}

const rowAt = (offset) => byId("painted").children[byId("source").value.slice(0, offset).split("\n").length - 1];

// It hides the line below, so only the caret's line gets one. Every message is also listed beside the editor.
function showBalloonAtCaret() {
  const [row, balloon] = [rowAt(byId("source").selectionStart), byId("balloon")];
  balloon.hidden = !row?.dataset.message;
  if (balloon.hidden) return;
  balloon.style.top = `${row.offsetTop + row.offsetHeight}px`;
  fill(balloon, quoting(row.dataset.message));
}

function tools(session) {
  const { draft } = session;
  if (!session.isOwnScript()) {
    return [
      h("span.hint", {}, say("readOnly")),
      h("button", { id: "edit-copy", onclick: session.editCopy }, say("editCopy")),
    ];
  }
  const name = h("input", {
    id: "script-name",
    value: draft.script,
    "aria-label": say("fileName"),
    title: say("fileName"),
  });
  name.onchange = () => {
    name.value = name.value.trim().replace(/(\.rc)?$/i, ".rc");
    session.edit(() => Object.assign(draft, { script: name.value, source: byId("source").value }));
  };
  return [name, h("span.hint", {}, say("notOnDisk"))];
}

export function showEditor(session, view) {
  const source = byId("source");
  session.source = session.draft.source ?? view.source ?? session.source;
  if (source.value !== (session.source ?? "")) source.value = session.source ?? "";
  source.readOnly = !session.isOwnScript() || session.source === undefined;
  source.ariaLabel = say("script");
  source.oninput = () => {
    paint([]);
    session.edit(() => (session.draft.source = source.value));
  };
  source.onclick = source.onkeyup = showBalloonAtCaret;
  rebuild(byId("script-tools"), [session.serial, language()], () => tools(session));
  paint(view.errors ?? []);
}

export function selectRange([from, to]) {
  byId("source").focus({ preventScroll: true });
  byId("source").setSelectionRange(from, to);
  rowAt(from)?.scrollIntoView({ block: "center" });
  showBalloonAtCaret();
}
