// What was typed, kept in the browser: one draft for each script or case file, apart for each served folder.

import { notify } from "./dom.js";
import { say } from "./words.js";

export const UNSAVED = "new:"; // starts the name of a draft that no file stands behind
let prefix = "";

export function useFolder(folder) {
  prefix = `draft|${folder}|`;
}

export function storedTargets() {
  return Object.keys(localStorage)
    .filter((key) => key.startsWith(prefix))
    .map((key) => key.slice(prefix.length))
    .sort();
}

export const stored = (target) => JSON.parse(localStorage.getItem(prefix + target));

export const discard = (target) => localStorage.removeItem(prefix + target);

export function store(target, draft) {
  try {
    localStorage.setItem(prefix + target, JSON.stringify(draft));
  } catch {
    notify(say("storageFull"));
  }
}

// `name`, numbered if it is taken.
export function freeName(name, taken) {
  let free = name;
  for (let k = 2; taken.includes(free) || stored(UNSAVED + free); k++) free = name.replace(/(\.\w+)?$/, `-${k}$1`);
  return free;
}

// Opens a draft that no file stands behind.
export function openUnsaved(name, draft, tab) {
  const target = UNSAVED + freeName(name, []);
  store(target, draft);
  sessionStorage.setItem(`tab|${target}`, tab);
  location.hash = encodeURI(target);
}

// Read a draft's tables through this: a given may be called `constructor`.
export const own = (table, name) => (Object.hasOwn(table, name) ? table[name] : undefined);
