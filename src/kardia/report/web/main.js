// Moves between the views. The address says which one shows, so the browser's back button works.
import { flagAddress, readAddress, subjectAddress } from "./addresses.js";
import { concerns } from "./attention.js";
import { liveViews } from "./charts.js";
import { choices, element, study, viewIndex } from "./elements.js";
import { showGroups } from "./groups.js";
import { measureName, orderedLevels } from "./names.js";
import { showMethods, showOverview } from "./overview.js";
import { showSubject } from "./subject.js";
import { ownZooms } from "./zoom.js";

export let currentSubject = study.wanted[0] ?? study.views[0]?.id;
let currentFlag = null;
let drawings = 0;

export function moveBy(step) {
  const count = study.views.length;
  if (count > 0) location.hash = subjectAddress(study.views[(viewIndex.get(currentSubject) + step + count) % count].id);
}

export async function showPage() {
  const main = document.getElementById("view");
  const drawing = ++drawings;
  const { page: asked, subject: named } = readAddress(location.hash);
  if (asked === "subject" && viewIndex.has(named)) currentSubject = named;
  const subject = named || currentSubject;
  const pages = {
    overview: showOverview,
    groups: showGroups,
    subject: () => showSubject(main, subject, currentFlag, () => drawing !== drawings),
    methods: showMethods,
  };
  const titles = { overview: "Overview", groups: "Group figures", subject: "Subjects", methods: "Methods" };
  const page = Object.hasOwn(pages, asked) ? asked : "overview";
  const tab = (key) =>
    element(
      "a",
      {
        href: key === "subject" && currentSubject !== undefined ? subjectAddress(currentSubject) : `#${key}`,
        ariaCurrent: key === page ? "page" : null,
      },
      titles[key],
    );
  document.getElementById("tabs").replaceChildren(...Object.keys(pages).map(tab));
  for (const view of liveViews.values()) view.finalize();
  liveViews.clear();
  delete document.body.dataset.drawn;
  // The old subject stays until the new one is ready, so that the page keeps its scroll position.
  main.style.minHeight = page === "subject" ? `${main.offsetHeight}px` : "";
  if (page !== "subject") main.replaceChildren();
  await pages[page](main);
  if (drawing !== drawings) return;
  main.style.minHeight = "";
  document.body.dataset.drawn = page === "subject" ? `subject ${subject ?? ""}`.trim() : page;
}

// A flag's address chooses its recording and epoch once, and the reader may then choose others.
export async function followAddress() {
  const { page, flag } = readAddress(location.hash);
  currentFlag = page === "subject" ? flag : null;
  if (currentFlag) {
    choices.set("recording", flag.levels.join(" · "));
    // The condition of that flag belongs to a phasic response.
    if (flag.condition && !concerns.get(flag.flag)?.is_of_trials) choices.set("epoch", flag.condition);
  }
  await showPage();
  if (!currentFlag) return;
  document.documentElement.scrollTop = 0;
  const list = document.getElementById("subject-flags");
  const asked = list?.querySelector("[aria-current]");
  if (asked) list.scrollTop = asked.offsetTop - 4;
  document.getElementById("tachogram")?.scrollIntoView({ block: "nearest" });
}

function addFinder() {
  const ids = study.views.map((view) => view.id);
  const input = element("input", { type: "search", placeholder: "Find a subject", ariaLabel: "Find a subject" });
  input.setAttribute("list", "subject-ids");
  input.onchange = () => {
    const found = viewIndex.has(input.value)
      ? input.value
      : ids.find((id) => id.toLowerCase().includes(input.value.trim().toLowerCase()));
    input.setCustomValidity(found === undefined ? "This report has no view of such a subject." : "");
    if (!input.reportValidity() || input.value === "") return;
    location.hash = subjectAddress(found);
    input.value = "";
    input.blur();
  };
  document.getElementById("finder").append(
    input,
    element(
      "datalist",
      { id: "subject-ids" },
      ids.map((value) => element("option", { value })),
    ),
  );
}

addFinder();
addEventListener("hashchange", followAddress);
addEventListener("keydown", (event) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (step && !event.altKey && !event.metaKey && !["INPUT", "SELECT"].includes(event.target.tagName))
    moveBy(location.hash.startsWith("#subject") ? step : 0);
});
followAddress();

// For the browser's console, and for the tests.
Object.assign(globalThis, { study, liveViews, ownZooms, measureName, orderedLevels, flagAddress });
