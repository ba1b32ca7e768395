// Requests to the local server. A failure of any kind comes back as {errors: [{message}]}.

import { notify } from "./dom.js";
import { language, say } from "./words.js";

async function post(route, body, type, query = {}) {
  const address = `/${route}?${new URLSearchParams({ lang: language(), ...query })}`;
  try {
    const response = await fetch(address, { method: "POST", body, headers: { "Content-Type": type } });
    const name = response.headers.get("File-Name");
    return name ? { name: decodeURIComponent(name), blob: await response.blob() } : await response.json();
  } catch {
    return { errors: [{ message: say(body.size ? "notSent" : "noServer") }] };
  }
}

export const ask = (route, data = {}) => post(route, JSON.stringify(data), "application/json");

export const send = (route, file) => post(route, file, "application/octet-stream", { name: file.name });

export function succeeded(answer) {
  notify(answer.errors?.map((error) => error.message).join("\n") ?? "");
  return !answer.errors;
}

export function saveAs(name, blob) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
