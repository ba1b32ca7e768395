// The verdict, the problems and the report.

import { byId, fill, h, quoting } from "./dom.js";
import { selectRange } from "./editor.js";
import { emptiedFields, exampleNames } from "./form.js";
import { say } from "./words.js";

const LAY_OUT_WHEN_SEEN = ".equation, .table { content-visibility: auto; contain-intrinsic-height: auto 3em; }";
const frame = byId("report");
let place = 0; // the first block in sight; a half-typed value takes it away for a moment
export const paperIsReady = new Promise((resolve) => {
  const page = frame.contentDocument;
  if (page?.URL.includes("paper.html") && page.readyState === "complete") resolve();
  else frame.addEventListener("load", resolve, { once: true });
});

// The frame keeps its document, and so its place, while the content is swapped. It runs no script.
export function showReport(html, { picturesFollow = false } = {}) {
  const paper = frame.contentDocument;
  const wasHidden = frame.hidden;
  const blocks = () => [...paper.querySelectorAll("article > *")];
  if (!wasHidden && !html) place = blocks().findIndex((block) => block.getBoundingClientRect().bottom > 0);
  frame.hidden = !html;
  frame.title = say("report");
  if (!html) return;
  const page = new DOMParser().parseFromString(html, "text/html");
  page.head.append(Object.assign(page.createElement("style"), { textContent: LAY_OUT_WHEN_SEEN }));
  if (picturesFollow) {
    // The last pictures hold the place of the coming ones, faded, so that the text does not jump.
    [...page.images].forEach((image, k) => {
      const last = paper.images[k];
      if (last) image.replaceWith(Object.assign(last.cloneNode(), { style: `${last.style.cssText}; opacity: .2` }));
    });
  }
  if (paper.head.innerHTML !== page.head.innerHTML) paper.head.replaceChildren(...page.head.childNodes);
  swapChanged(paper.body, page.body);
  if (wasHidden) frame.contentWindow.scrollTo(0, place > 0 ? (blocks()[place]?.offsetTop ?? 0) : 0);
}

// Laying out equations is slow, so the blocks that are the same stay where they are.
function swapChanged(shown, fresh) {
  const [old, blocks] = [[...shown.children], [...fresh.children]];
  if (old.length !== blocks.length) return shown.replaceChildren(...blocks);
  blocks.forEach((block, k) => {
    if (block.matches("article") && block.lang === old[k].lang) swapChanged(old[k], block);
    else if (!block.isEqualNode(old[k])) old[k].replaceWith(block);
  });
}

export function rewindReport() {
  showReport("");
  place = 0;
}

function problem(session, error) {
  const reveal = async () => {
    const [tab, control] = error.claim ? ["audit", `claim-${error.claim}`] : ["run", `given-${error.given}`];
    if (!error.claim && !error.given) {
      await session.showTab("script");
      selectRange(error.range);
      return;
    }
    if (!byId(control)?.offsetParent) await session.showTab(tab);
    byId(control)?.focus();
  };
  const place = !error.given && error.line && h("small", {}, `${error.file}, ${say("line", error.line)}`);
  const options = session.tab === "batch" && / --[a-z]/.test(error.message) && h("small", {}, say("asOptions"));
  const content = [h("span", {}, quoting(error.message)), place, options];
  return h(
    "li",
    {},
    error.given || error.claim || error.range ? h("button", { onclick: reveal }, content) : h("div", {}, content),
  );
}

function gauge({ text, ratio }) {
  return h(
    "span.gauge",
    {},
    h("span.track", {}, h("span", { style: `width: ${Math.max(0, Math.min(ratio, 1)) * 100}%` })),
    h("b", {}, text),
  );
}

export function showOutcome(session, view) {
  const verdict = view.errors ? "error" : (view.verdict ?? "idle");
  const emptied = view.errors ? [] : emptiedFields(session, view);
  const leftOver = view.rows ? exampleNames(session, view) : []; // in a batch the form is out of sight
  const detail = view.summary ?? say(view.errors ? "errorHint" : (view.hint ?? "waiting"));
  byId("verdict").dataset.verdict = verdict;
  fill(
    byId("verdict"),
    verdict !== "idle" && h("strong", {}, say(verdict)),
    h("span.detail", { title: detail }, detail),
    view.utilization && gauge(view.utilization),
    view.design_fails && h("span.caution.grave", {}, say("designFails")),
    view.warnings?.map((warning) => h("span.caution", {}, quoting(warning))),
    leftOver.length > 0 && h("span.caution", {}, say("fromExample", leftOver.join(", "))),
    emptied.length > 0 && h("span.caution", {}, say("emptiedFields", emptied.map(({ text }) => text).join("; "))),
  );
  fill(
    byId("problems"),
    view.errors?.map((error) => problem(session, error)),
  );
  showReport(view.report, { picturesFollow: view.pictures_follow });
}
