
// The viewer of one scenario. All that a SUT sent becomes text nodes: nothing here parses markup.
const viewer = $("viewer");
const packs = new Map();
let shown = null; // the play in the viewer, and the row of its scenario

function el(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children.filter(Boolean));
  return node;
}

function anchor(className, text, params) {
  const a = el("a", className, text);
  a.href = "#" + new URLSearchParams(params);
  return a;
}

const badge = (verdict, text = verdict) => el("span", "verdict " + verdict, text);
const fromBase64 = (text) => Uint8Array.from(atob(text), (c) => c.charCodeAt(0));
const worst = (findings) => ["fail", "warn", "inconclusive"].find((v) => findings.some((f) => f.verdict === v));

async function unpack(index) {
  const size = Number($("packs").dataset.size), n = Math.floor(index / size);
  if (!packs.has(n)) {
    const packed = new Blob([fromBase64($("packs").children[n].content.textContent)]);
    packs.set(n, new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).json());
  }
  return (await packs.get(n))[index % size];
}

function gherkin(steps, play) {
  return el("ol", "gherkin", ...steps.map((step, i) => {
    const unreached = play && i >= (play.began ?? []).length;
    const verdict = !unreached && worst((play?.findings ?? []).filter((f) => f.expected === step.text));
    return el("li", unreached ? "unreached" : verdict, el("b", "", step.keyword),
      el("span", "", step.text, verdict && badge(verdict), unreached && el("small", "", " (not reached)")));
  }));
}

function findingBox(f, ...more) {
  return el("div", "finding " + f.verdict,
    el("p", "", badge(f.verdict), f.requirement && anchor("", f.requirement, { requirement: f.requirement }), ...more),
    f.expected && el("p", "", "Expected: ", f.expected), el("p", "", f.verdict === "inconclusive" ? "" : "Found: ", el("b", "", f.found)));
}

// findingList has one box for each requirement, with a link to each message that it was found in.
function findingList(play, findings) {
  const alike = (f) => findings.filter((g) => g.requirement === f.requirement && g.verdict === f.verdict);
  return findings.filter((f) => alike(f)[0] === f).map((f) => findingBox(f, el("span", "records",
    ...[...new Set(alike(f).map((g) => g.record))].filter(Boolean).map((record) => anchor("", "#" + record, { scenario: play.key, record })))));
}

// lanesOf orders the parties so that few arrows cross a lane: each new one goes to the end that is nearer to its peer.
function lanesOf(records) {
  const lanes = [];
  for (const { from, to } of records.filter((r) => r.kind !== "hook")) {
    for (const [lane, peer] of [[from, to], [to, from]]) {
      const at = lanes.indexOf(peer);
      if (!lanes.includes(lane)) lanes.splice(at >= 0 && at < (lanes.length - 1) / 2 ? 0 : lanes.length, 0, lane);
    }
  }
  const hook = records.find((r) => r.kind === "hook");
  if (hook) {
    const sut = hook.from === "Hook" ? hook.to : hook.from;
    if (!lanes.includes(sut)) lanes.unshift(sut);
    lanes.splice(lanes.indexOf(sut) <= (lanes.length - 1) / 2 ? 0 : lanes.length, 0, "Hook");
  }
  return lanes;
}

function arrow(r, lanes, findings) {
  const [from, to] = [lanes.indexOf(r.from), lanes.indexOf(r.to)];
  const verdict = worst(findings), ids = [...new Set(findings.filter((f) => f.verdict === verdict).map((f) => f.requirement))];
  const title = r.title.replace(/^[A-Z]+\/\d\.\d | [A-Z]+\/\d\.\d$/, "");
  const shaft = el("span", "shaft", verdict && badge(verdict, ids.join(", ") || verdict),
    el("span", "", r.user && el("i", "", `(${r.user}) `), title), r.inside && el("span", "inside", r.inside));
  shaft.style.setProperty("--from", Math.min(from, to));
  shaft.style.setProperty("--span", Math.abs(from - to) || 0.45);
  const button = el("button", ["arrow", r.kind, verdict, to < from && "leftward"].filter(Boolean).join(" "), el("span", "seq", "#" + r.seq), shaft);
  button.dataset.seq = r.seq;
  button.title = r.title;
  button.tabIndex = -1;
  button.setAttribute("aria-label", [`${r.seq}: ${r.from} to ${r.to}`, title, r.inside, verdict].filter(Boolean).join(", "));
  return button;
}

function diagram(steps, play, sut) {
  const lanes = lanesOf(play.records), list = el("div", "arrows");
  const phases = (play.began ?? []).map((after, i) => [after, `${steps[i].keyword} ${steps[i].text}`]);
  if (phases.length && play.proper < play.total) phases.push([play.proper, "Clean-up"]);
  for (const r of play.records) {
    let phase; // a step during which nothing was recorded gets no heading
    while (phases.length && phases[0][0] < r.seq) phase = phases.shift()[1];
    if (phase) list.append(el("p", "phase", phase));
    list.append(arrow(r, lanes, play.findings.filter((f) => f.record === r.seq)));
  }
  list.querySelector(".arrow").tabIndex = 0;
  const part = (lane) => (lane === sut ? "under test" : lane === "Hook" || play.records[0].alone ? "" : "peer");
  const node = el("div", "diagram", el("div", "lanes", ...lanes.map((lane) =>
    el("div", lane === sut && "sut", lane, el("small", "", part(lane))))), list);
  node.style.setProperty("--lanes", lanes.length);
  return node;
}

function showScenario(row, scenario, play) {
  const steps = scenario.steps ?? [], { id, verdict, file, lane } = row.dataset;
  $("viewer-name").replaceChildren(verdict ? badge(verdict) : "", row.querySelector(".name").textContent);
  const own = words(row.dataset.requirements);
  const story = [el("p", "note about", [id, file].filter(Boolean).join(" · ")),
    el("p", "ids", ...(steps.length ? own : []).map((q) => anchor("", q, { requirement: q })))];
  const isOwn = (f) => !f.requirement || !verdict || own.includes(f.requirement);
  if (scenario.plays?.length > 1) {
    story.push(el("p", "plays", ...scenario.plays.map((p) => {
      const a = anchor("button", p.binding ? "Again over " + p.binding : "First run", { scenario: p.key });
      if (p === play) a.setAttribute("aria-current", "true");
      return a;
    })));
  }
  if (steps.length) story.push(el("h3", "", "Scenario"), gherkin(steps, play));
  if (play?.findings.some(isOwn)) {
    story.push(el("h3", "", "Findings"), ...findingList(play, play.findings.filter(isOwn)));
  } else if (row.querySelector(".why")) {
    story.push(el("h3", "", "Reason"), el("p", "", row.querySelector(".why").textContent));
  }
  story.push(el("h3", "", "What happened"));
  story.push(play?.records.length ? diagram(steps, play, lane) : el("p", "note", play ? "Nothing was recorded." : "It was not run."));
  if (play?.records.length < play?.total) {
    story.push(el("p", "note", `${play.records.length} of ${play.total} records are shown. ${play.evidence} has them all.`));
  }
  if (play && !play.findings.every(isOwn)) {
    story.push(el("h3", "", "Found in passing"), el("p", "note", "These count against their own requirements, and not against this scenario."),
      ...findingList(play, play.findings.filter((f) => !isOwn(f))));
  }
  $("story").replaceChildren(...story);
  $("story").scrollTop = 0;
}

// choose shows a record. In a narrow window the message takes the place of the diagram, if it is to be read.
function choose(seq, read) {
  showRecord(seq);
  const button = $("story").querySelector(".arrow[aria-current]");
  viewer.classList.toggle("reading", Boolean(button) && read);
  if (button) (button.offsetParent ? button : $("message")).focus();
  revealMarks();
  const link = { scenario: shown.play?.key ?? shown.row.dataset.id, ...(button && { record: seq }) };
  history.replaceState(history.state, "", "#" + new URLSearchParams(link));
}

function leaveMessage() {
  viewer.classList.remove("reading");
  $("story").querySelector(".arrow[aria-current]").focus();
}

async function route() {
  const hash = location.hash, link = new URLSearchParams(hash.slice(1)), key = link.get("scenario");
  const index = scenarios.findIndex((row) => row.dataset.id === key || words(row.dataset.keys).includes(key));
  if (index < 0) {
    viewer.close();
    filterBy(link);
    return;
  }
  const scenario = await unpack(index);
  if (hash !== location.hash) return;
  const play = scenario.plays?.find((p) => p.key === key) ?? scenario.plays?.[0];
  if (play) Object.assign(play, { records: play.records ?? [], findings: play.findings ?? [] });
  shown = { row: scenarios[index], play };
  showScenario(shown.row, scenario, play);
  if (!viewer.open) viewer.showModal();
  const asked = Number(link.get("record"));
  const own = words(shown.row.dataset.requirements);
  choose(asked || play?.findings.find((f) => f.record && own.includes(f.requirement))?.record, asked > 0);
  if (!viewer.contains(document.activeElement)) $("viewer-close").focus();
}

$("story").addEventListener("click", (event) => {
  const button = event.target.closest(".arrow");
  if (button) choose(Number(button.dataset.seq), true);
});
$("story").addEventListener("keydown", (event) => {
  const arrows = [...$("story").querySelectorAll(".arrow")], at = arrows.indexOf(event.target);
  const next = arrows[{ ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: arrows.length - 1 }[event.key]];
  if (at >= 0 && next) {
    event.preventDefault();
    choose(Number(next.dataset.seq), false);
  }
});
$("viewer-close").addEventListener("click", () => viewer.close());
viewer.addEventListener("click", (event) => event.target === viewer && viewer.close());
viewer.addEventListener("close", () => {
  if (!viewer.open && location.hash.startsWith("#scenario=")) history.replaceState(null, "", location.href.split("#")[0]);
});
// A link to where the page already is changes no hash.
document.addEventListener("click", (event) => event.target.closest("a")?.hash === location.hash && route());
addEventListener("hashchange", route);
route();
