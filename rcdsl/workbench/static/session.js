// One open script or case file: its draft, and the round trip that follows every edit.

import { showAudit } from "./audit.js";
import { showBatch } from "./batch.js";
import { byId } from "./dom.js";
import { showEditor } from "./editor.js";
import { showForm } from "./form.js";
import { showOutcome, showReport } from "./outcome.js";
import { ask, succeeded } from "./server.js";
import { UNSAVED, freeName, openUnsaved, store, stored } from "./store.js";

const PAUSE_BEFORE_PICTURES = 500;
let serials = 0;

export class Session {
  #edition = 0; // of the draft; an answer about an earlier one is never shown
  #round = null;
  #isClosed = false;

  constructor(target, draft, catalog) {
    Object.assign(this, { target, draft, catalog, serial: ++serials, form: null });
    this.name = target.replace(UNSAVED, "");
    this.tab = sessionStorage.getItem(`tab|${target}`) ?? (Object.keys(draft.claimed).length ? "audit" : "run");
  }

  start() {
    this.#show({});
    return this.showTab(this.tab);
  }

  close() {
    this.#isClosed = true;
  }

  isOwnScript() {
    return /\.rc$/i.test(this.draft.script);
  }

  request() {
    return { draft: this.draft, tab: this.tab };
  }

  // `redraw` is for a change that adds or removes controls.
  edit(change, { redraw = false } = {}) {
    if (this.#isClosed) return;
    change();
    if (redraw) this.serial = ++serials;
    store(this.target, this.draft);
    this.refresh();
  }

  showTab(tab) {
    this.tab = byId("case").dataset.tab = tab;
    sessionStorage.setItem(`tab|${this.target}`, tab);
    for (const button of byId("tabs").children) button.ariaSelected = button.dataset.tab === tab;
    for (const panel of byId("work").children) panel.hidden = !panel.dataset.tabs.split(" ").includes(tab);
    byId("work").scrollTop = 0;
    return this.refresh();
  }

  editCopy = async () => {
    const copy = await ask("copy", this.request());
    if (!succeeded(copy)) return;
    const name = freeName(
      `my_${this.draft.script.split("/").at(-1)}.rc`,
      this.catalog.files.map((file) => file.target),
    );
    openUnsaved(name, { ...this.draft, script: name, source: copy.source }, "script");
  };

  // One request at a time: what is typed meanwhile goes in the next.
  refresh() {
    this.#edition++;
    byId("case").ariaBusy = true;
    this.#round ??= this.#catchUp();
    return this.#round;
  }

  async #catchUp() {
    let view, edition;
    do {
      edition = this.#edition;
      view = await ask("view", this.request());
    } while (edition !== this.#edition && !this.#isClosed);
    this.#round = null;
    if (this.#isClosed) return;
    this.#show(view);
    byId("case").ariaBusy = false;
    if (view.pictures_follow) setTimeout(() => this.#addPictures(edition), PAUSE_BEFORE_PICTURES);
  }

  async #addPictures(edition) {
    const isCurrent = () => edition === this.#edition && !this.#isClosed;
    const view = isCurrent() && (await ask("view", { ...this.request(), pictures: true }));
    if (!isCurrent()) return;
    if (view.errors) this.#show(view);
    else showReport(view.report);
  }

  #show(view) {
    this.form = view.form ?? this.form; // the last good form stays while the script has errors
    const title = this.draft.about.title || this.form?.title || this.name;
    byId("title").textContent = title;
    byId("target").textContent = [...new Set([this.name, this.draft.script])].join(" · ");
    document.title = `${title} · rcdsl`;
    byId("revert").hidden = this.target.startsWith(UNSAVED) || !stored(this.target);
    showOutcome(this, view);
    showForm(this, view);
    showAudit(this, view);
    showBatch(this, view);
    showEditor(this, view);
  }
}
