// Someone else's figures, typed beside the steps.

import { byId, h, rebuild } from "./dom.js";
import { field, mark } from "./field.js";
import { strangers } from "./form.js";
import { own } from "./store.js";
import { language, say } from "./words.js";

function stepRows(session, steps) {
  const table = session.draft.claimed;
  const rows = steps.map((about, k) => [
    about.within !== (steps[k - 1]?.within ?? "") && h("h2", {}, about.within || say("script")),
    field("claim", about, own(table, about.name), (value) => session.edit(() => (table[about.name] = value))),
  ]);
  return [h("p.hint", {}, say("auditHint")), rows, strangers(session, "claim", table, steps)];
}

export function showAudit(session, view) {
  const steps = (session.steps = view.steps ?? session.steps);
  rebuild(byId("audit"), [session.serial, language(), steps], () => steps && stepRows(session, steps));
  for (const row of byId("audit").querySelectorAll(".field")) {
    const error = view.errors?.find((problem) => problem.claim === row.dataset.name);
    const claim = own(view.claims ?? {}, row.dataset.name);
    if (error) mark(row, "error", error.message);
    else if (claim) mark(row, claim.status, claim.status === "agrees" ? say("agrees") : claim.message);
    else mark(row, "");
  }
}
