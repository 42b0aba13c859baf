// The filter over the two lists, the theme, and printing. message.js and viewer.js follow in the same module.
const $ = (id) => document.getElementById(id);
const root = document.documentElement;
const requirements = [...$("requirements").querySelectorAll("li")];
const scenarios = [...$("scenarios").querySelectorAll("li")];
const requirementById = new Map(requirements.map((row) => [row.dataset.id, row]));
const words = (text) => (text ?? "").split(/\s+/).filter(Boolean);

// The scope is a clause or a requirement that a link has narrowed the lists to.
let scope = null;
const haystacks = new Map();

function haystack(row) {
  if (!haystacks.has(row)) {
    haystacks.set(row, [row.textContent, row.dataset.words, row.dataset.requirements].join(" ").toLowerCase());
  }
  return haystacks.get(row);
}

function applyFilter() {
  const terms = words($("search").value.toLowerCase());
  const [verdict, level, role] = ["verdict", "level", "role"].map((id) => $(id).value);
  const inScope = (row) => row && (!level || row.dataset.level === level) && (!scope || row.dataset[scope.by] === scope.value);
  const fits = (row) => (!verdict || row.dataset.verdict === verdict) && (!role || row.dataset.role === role) &&
    terms.every((term) => haystack(row).includes(term));
  const active = [scope?.value, verdict, level, role, terms.length && `“${terms.join(" ")}”`].filter(Boolean);
  const show = (section, rows, test) => {
    let count = 0;
    for (const row of rows) {
      const hide = !test(row);
      if (row.hidden !== hide) row.hidden = hide;
      if (!hide) count++;
    }
    // The heading names the filter, so that a printed part cannot pass for the whole.
    section.querySelector("h2 small").textContent = active.length ? `${count} of ${rows.length}, filtered by ${active.join(", ")}` : rows.length;
    section.querySelector(".rows").classList.toggle("empty", count === 0);
    return count;
  };
  const found = show($("requirements"), requirements, (row) => inScope(row) && fits(row)) +
    show($("scenarios"), scenarios, (row) => fits(row) &&
      (!scope && !level || words(row.dataset.requirements).some((id) => inScope(requirementById.get(id)))));
  $("matches").textContent = active.length ? `${found} ${found === 1 ? "match" : "matches"}` : "";
  $("clear").hidden = active.length === 0;
}

function setFilter(newScope, verdict = "") {
  scope = newScope;
  for (const id of ["search", "level", "role"]) $(id).value = "";
  $("verdict").value = verdict;
  applyFilter();
}

// filterBy follows a link into the lists, and reports whether it was one.
function filterBy(link) {
  if (link.has("clause")) setFilter({ by: "clause", value: link.get("clause") });
  else if (link.has("requirement")) setFilter({ by: "id", value: link.get("requirement") });
  else if (link.has("verdict")) setFilter(null, link.get("verdict"));
  else return false;
  $("lists").scrollIntoView();
  $("clear").focus({ preventScroll: true });
  return true;
}

$("filter").addEventListener("input", () => {
  applyFilter();
  if ($("lists").getBoundingClientRect().top < 0) $("lists").scrollIntoView();
});
$("filter").addEventListener("submit", (event) => event.preventDefault());
$("filter").addEventListener("reset", (event) => {
  event.preventDefault();
  setFilter(null);
  history.replaceState(null, "", "#lists");
  $("search").focus();
});
document.addEventListener("keydown", (event) => {
  if (event.key === "/" && !$("viewer").open && !event.target.matches("input, select") && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    $("search").focus();
  }
});

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const isDark = () => (root.dataset.theme ? root.dataset.theme === "dark" : prefersDark.matches);
const labelTheme = () => ($("theme").textContent = isDark() ? "Light" : "Dark");
prefersDark.addEventListener("change", labelTheme);
$("theme").addEventListener("click", () => {
  root.dataset.theme = isDark() ? "light" : "dark";
  labelTheme();
});

$("print").addEventListener("click", () => print());
let unfolded = [];
addEventListener("beforeprint", () => {
  unfolded = [...document.querySelectorAll(".groups details:not([open])")];
  for (const details of unfolded) details.open = true;
});
addEventListener("afterprint", () => {
  for (const details of unfolded) details.open = false;
});

labelTheme();
applyFilter();
root.classList.add("ready");
