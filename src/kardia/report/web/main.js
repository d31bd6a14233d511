// Moves between the views. The address says which one shows, so the browser's back button works.
let currentSubject = study.wanted[0] ?? study.views[0]?.id;
let drawings = 0;

function moveBy(step) {
  const count = study.views.length;
  if (count > 0) location.hash = subjectAddress(study.views[(viewIndex.get(currentSubject) + step + count) % count].id);
}

async function showPage() {
  const main = document.getElementById("view");
  const drawing = ++drawings;
  const [asked, name = ""] = location.hash.slice(1).split("/");
  if (asked === "subject" && viewIndex.has(decodeURIComponent(name))) currentSubject = decodeURIComponent(name);
  const pages = {
    overview: showOverview,
    groups: showGroups,
    subject: () => showSubject(main, currentSubject, () => drawing !== drawings),
    methods: showMethods,
  };
  const titles = { overview: "Overview", groups: "Group figures", subject: "Subjects", methods: "Methods" };
  if (currentSubject === undefined) delete pages.subject;
  const page = Object.hasOwn(pages, asked) ? asked : "overview";
  const tab = (key) =>
    element(
      "a",
      {
        href: key === "subject" ? subjectAddress(currentSubject) : `#${key}`,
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
  document.body.dataset.drawn = page === "subject" ? `subject ${currentSubject}` : page;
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
addEventListener("hashchange", showPage);
addEventListener("keydown", (event) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (step && !event.altKey && !event.metaKey && !["INPUT", "SELECT"].includes(event.target.tagName))
    moveBy(location.hash.startsWith("#subject") ? step : 0);
});
showPage();
