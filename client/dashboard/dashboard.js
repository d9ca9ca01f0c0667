// Asks for the page's sections again and again, and replaces those that have changed.
// The server has escaped all the HTML that it sends.
"use strict";

const HIDDEN_MS = 10000;
const TIMEOUT_MS = 15000;
// It is cheaper to get a short section again than to name it in the request.
const LONG_SECTION = 1000;

const container = document.getElementById("sections");
const offline = document.getElementById("offline");
let answeredAt = new Date();
let pauseMs = 1000;
let wake = () => {};

function updateAddress() {
  // Without any user name and password of the page's own address, which fetch refuses.
  const address = new URL(location.origin + location.pathname + location.search);
  const long = [...container.children].filter((each) => each.innerHTML.length > LONG_SECTION);
  address.searchParams.set("have", long.map((each) => each.dataset.hash).join(","));
  return address;
}

function show(update) {
  document.querySelector("h1").textContent = update.title;
  document.title = `${update.title}: flowgrid`;
  const scrolled = [...container.querySelectorAll(".wide")].map((each) => each.scrollLeft);
  const unused = [...container.children];
  const sections = update.sections.map(([hash, html]) => {
    const index = unused.findIndex((each) => each.dataset.hash === hash);
    if (index >= 0) return unused.splice(index, 1)[0];
    const section = document.createElement("section");
    section.dataset.hash = hash;
    section.innerHTML = html ?? container.querySelector(`[data-hash="${hash}"]`).innerHTML;
    return section;
  });
  unused.forEach((each) => each.remove());
  sections.forEach((section, i) => {
    if (container.children[i] !== section) container.insertBefore(section, container.children[i]);
  });
  const tables = container.querySelectorAll(".wide");
  if (tables.length === scrolled.length) tables.forEach((each, i) => (each.scrollLeft = scrolled[i]));
}

// Returns whether there will be further updates.
async function refresh() {
  try {
    const response = await fetch(updateAddress(), { signal: AbortSignal.timeout(TIMEOUT_MS) });
    if (!response.ok) throw new Error(response.statusText);
    const update = await response.json();
    show(update);
    pauseMs = update.pause_ms;
    answeredAt = new Date();
    offline.hidden = true;
    return !update.last;
  } catch {
    offline.textContent =
      "Not up to date: the dashboard does not answer. " +
      `What you see is from ${answeredAt.toLocaleString()}. This page keeps trying.`;
    offline.hidden = false;
    for (const state of container.querySelectorAll(".progress b")) {
      state.textContent = "Unknown.";
      state.closest("section").dataset.hash = "";
    }
    return true;
  }
}

async function follow() {
  do {
    await new Promise((resolve) => {
      wake = resolve;
      setTimeout(resolve, document.hidden ? HIDDEN_MS : pauseMs);
    });
  } while (await refresh());
}

document.addEventListener("visibilitychange", () => wake());
follow();
