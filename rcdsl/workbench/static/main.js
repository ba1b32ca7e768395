// Which page is shown, and the controls of the header. The address after `#` names the open script or case file.

import { takeTable } from "./batch.js";
import { byId, notify } from "./dom.js";
import { showDownloads } from "./downloads.js";
import { STARTER } from "./editor.js";
import { showLibrary } from "./library.js";
import { paperIsReady, rewindReport } from "./outcome.js";
import { ask, send, succeeded } from "./server.js";
import { Session } from "./session.js";
import { UNSAVED, discard, freeName, openUnsaved, stored, useFolder } from "./store.js";
import { language, say, switchLanguage } from "./words.js";

let catalog = null;
let session = null;
let visits = 0;

function translate() {
  document.documentElement.lang = language();
  for (const element of document.querySelectorAll("[data-say]")) element.textContent = say(element.dataset.say);
  byId("search").placeholder = byId("search").ariaLabel = say("search");
  byId("language").textContent = language() === "ru" ? "EN" : "RU";
}

function addressed() {
  try {
    return decodeURI(location.hash.slice(1));
  } catch {
    return "";
  }
}

async function visit() {
  const [turn, target] = [++visits, addressed()];
  translate();
  session?.close();
  session = null;
  byId("case").inert = byId("case").ariaBusy = true;
  const listing = await ask("catalog");
  if (turn !== visits) return;
  if (succeeded(listing)) useFolder((catalog = listing).folder);
  const draft = catalog && target && (stored(target) ?? (await ask("open", { target })));
  await paperIsReady;
  if (turn !== visits) return;
  const isOpen = Boolean(draft) && succeeded(draft);
  document.body.classList.toggle("has-case", isOpen);
  byId("library").hidden = isOpen;
  if (isOpen) {
    byId("case").inert = false;
    session = new Session(target, draft, catalog);
    rewindReport();
    session.start();
  } else if (catalog) {
    document.title = "rcdsl";
    showLibrary(catalog);
    byId("search").focus();
  }
}

const fileNames = () => catalog.files.map((file) => file.target);

async function openFile(file) {
  const draft = await send("upload", file);
  if (!succeeded(draft)) return;
  // The script that a case file names may exist only in this browser.
  const written = !fileNames().includes(draft.script) && draft.source === undefined && stored(UNSAVED + draft.script);
  const tab = draft.source !== undefined ? "script" : Object.keys(draft.claimed).length ? "audit" : "run";
  openUnsaved(file.name, written ? { ...draft, source: written.source } : draft, tab);
}

function newScript() {
  const name = freeName("script.rc", fileNames());
  const about = { title: "", project: "", member: "", author: "", checker: "" };
  openUnsaved(name, { script: name, source: STARTER[language()], about, given: {}, claimed: {}, tables: {} }, "script");
}

byId("search").oninput = () => showLibrary(catalog);
byId("search").onkeydown = (event) => event.key === "Enter" && byId("shelves").querySelector("a")?.click();
byId("new-script").onclick = newScript;
byId("open").onclick = () => byId("open-file").click();
byId("open-file").onchange = async ({ target: input }) => {
  if (input.files[0]) await openFile(input.files[0]);
  input.value = "";
};
byId("language").onclick = () => {
  switchLanguage();
  visit();
};
byId("revert").onclick = () => {
  if (!session || !confirm(say("confirmDiscard", session.name))) return;
  discard(session.target);
  visit();
};
byId("tabs").onclick = ({ target: button }) => button.dataset.tab && session.showTab(button.dataset.tab);
byId("download").onclick = ({ target }) => target.matches("summary") && session && showDownloads(session);
addEventListener(
  "click",
  (event) => event.composedPath().includes(byId("download")) || (byId("download").open = false),
);
addEventListener("blur", () => (byId("download").open = false));
addEventListener("keydown", (event) => event.key === "Escape" && (byId("download").open = false));
addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  const file = event.dataTransfer.files[0];
  if (!file) return;
  event.preventDefault();
  if (session && !/\.(toml|rc)$/i.test(file.name)) takeTable(session, file);
  else openFile(file);
});
// Another tab of the browser has edited the same draft: follow it, or the next keystroke here would undo that.
addEventListener("storage", (event) => (!session || event.key?.endsWith(`|${session.target}`)) && visit());
addEventListener("hashchange", () => {
  notify("");
  visit();
});
visit();
