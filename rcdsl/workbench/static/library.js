// The first page: drafts, the folder's files and the library, with a search.

import { byId, fill, h } from "./dom.js";
import { UNSAVED, discard, stored, storedTargets } from "./store.js";
import { say } from "./words.js";

const folded = (text) => text.toLowerCase().replaceAll("ё", "е");

// A long word is matched without its ending, so that "колонна" finds "колонны".
const stem = (word) => (/^[а-я]{5,}$/.test(word) ? word.replace(/[аеийоуыьюя]{1,2}$/, "") : word);

function card(entry, onRemove) {
  const name = entry.target.replace(UNSAVED, "");
  const badge = !onRemove && stored(entry.target) && h("span.badge", {}, say("edited"));
  const link = h(
    "a",
    { href: `#${encodeURI(entry.target)}` },
    h("span", {}, entry.title || name),
    h("small", {}, name, badge),
  );
  return h(
    "li",
    {},
    link,
    onRemove && h("button.plain", { title: say("remove"), onclick: () => onRemove(entry.target) }, "✕"),
  );
}

export function showLibrary(catalog) {
  const words = folded(byId("search").value).split(/\s+/).map(stem);
  const shelf = (heading, note, entries, onRemove) => {
    const found = entries.filter((e) =>
      words.every((w) => folded(`${heading} ${e.target} ${e.title} ${e.other ?? ""}`).includes(w)),
    );
    if (!found.length) return null;
    return h(
      "section",
      {},
      h("h2", {}, heading, h("small", {}, note)),
      h(
        "ul.cards",
        {},
        found.map((e) => card(e, onRemove)),
      ),
    );
  };
  const remove = (target) => {
    if (confirm(say("confirmDiscard", target.replace(UNSAVED, "")))) discard(target);
    showLibrary(catalog);
  };
  const listed = new Set([...catalog.files, ...catalog.library].map((entry) => entry.target));
  const drafts = storedTargets().filter((target) => !listed.has(target));
  const codeOf = (entry) => entry.target.split("/")[0];
  const codes = new Set(["sp63", ...catalog.library.map(codeOf)]);
  const shelves = [
    shelf(
      say("inBrowser"),
      "",
      drafts.map((target) => ({ target, title: stored(target).about.title })),
      remove,
    ),
    shelf(say("inFolder"), catalog.folder, catalog.files),
    ...[...codes].map((code) =>
      shelf(
        say(code),
        "",
        catalog.library.filter((entry) => codeOf(entry) === code),
      ),
    ),
  ];
  fill(byId("shelves"), shelves.some(Boolean) ? shelves : h("p.hint", {}, say("nothingFound")));
}
