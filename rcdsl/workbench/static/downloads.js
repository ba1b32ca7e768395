// The Download menu.

import { byId, fill, h, notify } from "./dom.js";
import { ask, saveAs, succeeded } from "./server.js";
import { say } from "./words.js";

const REPORTS = { docx: "Word", pdf: "PDF", html: "HTML", md: "Markdown", txt: "text", json: "JSON" };
const RESULTS = { xlsx: "Excel", csv: "CSV" };

async function download(session, ending) {
  byId("download").open = false;
  notify(say("waiting"));
  const file = await ask("download", { ...session.request(), ending, name: session.name });
  if (!succeeded(file)) return;
  saveAs(file.name, file.blob);
  if (ending === "toml" && session.draft.source !== undefined) notify(say("scriptToo", session.draft.script));
}

export function showDownloads(session) {
  const item = ([ending, label]) =>
    h(
      "button",
      { "data-ending": ending, onclick: () => download(session, ending) },
      say(label),
      h("small", {}, `.${ending}`),
    );
  fill(
    byId("formats"),
    session.tab === "batch" && [h("h2", {}, say("results")), Object.entries(RESULTS).map(item)],
    h("h2", {}, say("report")),
    Object.entries(REPORTS).map(item),
    session.tab === "batch" && item(["zip", "governing"]),
    h("hr"),
    item(["toml", "caseFile"]),
    session.isOwnScript() && item(["rc", "script"]),
  );
}
