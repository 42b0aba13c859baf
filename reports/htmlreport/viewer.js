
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
    el("span", "", r.user && el("i", "", r.user + ": "), title), r.inside && el("span", "inside", r.inside));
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
  const phasesBefore = (seq) => {
    while (phases.length && phases[0][0] < seq) list.append(el("p", "phase", phases.shift()[1]));
  };
  for (const r of play.records) {
    phasesBefore(r.seq);
    list.append(arrow(r, lanes, play.findings.filter((f) => f.record === r.seq)));
  }
  phasesBefore(Infinity);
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
  $("viewer-about").replaceChildren([id, file].filter(Boolean).join(" · "),
    ...words(row.dataset.requirements).slice(0, 12).flatMap((q) => [" ", anchor("", q, { requirement: q })]));
  const story = [];
  if (scenario.plays?.length > 1) {
    story.push(el("p", "plays", ...scenario.plays.map((p) => {
      const a = anchor("button", p.binding ? "Again over " + p.binding : "First run", { scenario: p.key });
      if (p === play) a.setAttribute("aria-current", "true");
      return a;
    })));
  }
  if (steps.length) story.push(el("h3", "", "Scenario"), gherkin(steps, play));
  if (play?.findings.length) {
    story.push(el("h3", "", "Findings"), ...play.findings.map((f) =>
      findingBox(f, f.record && anchor("", "message #" + f.record, { scenario: play.key, record: f.record }))));
  } else if (row.querySelector(".why")) {
    story.push(el("h3", "", "Reason"), el("p", "", row.querySelector(".why").textContent));
  }
  story.push(el("h3", "", "What happened"));
  story.push(play?.records.length ? diagram(steps, play, lane) : el("p", "note", play ? "Nothing was recorded." : "It was not run."));
  if (play?.records.length < play?.total) {
    story.push(el("p", "note", `${play.records.length} of ${play.total} records are shown. ${play.evidence} has them all.`));
  }
  $("story").replaceChildren(...story);
  $("story").scrollTop = 0;
}

// marked turns [text, isMarked] pairs into nodes, joining neighbours of one kind.
function marked(runs) {
  const joined = [];
  for (const [text, on] of runs) {
    if (joined.at(-1)?.[1] === on) joined.at(-1)[0] += text;
    else joined.push([text, on]);
  }
  return joined.map(([text, on]) => (on ? el("mark", "", text) : text));
}

const within = (spans, at) => spans.some(([from, to]) => from <= at && at < to);

function hexRuns(r, spans, width) {
  const runs = [];
  let done = 0;
  const gap = (to) => to > done && runs.push([`… ${to - done} bytes are not shown\n`, false]);
  for (const piece of r.pieces) {
    const data = fromBase64(piece.data);
    gap(piece.at);
    for (let start = 0; start < data.length; start += width) {
      const at = piece.at + start, line = [...data.subarray(start, start + width)];
      runs.push([at.toString(16).padStart(r.size > 0xffff ? 8 : 4, "0") + "  ", false]);
      line.forEach((byte, i) => runs.push([byte.toString(16).padStart(2, "0"), within(spans, at + i)],
        [" ", i + 1 < width && within(spans, at + i) && within(spans, at + i + 1)]));
      runs.push(["   ".repeat(width - line.length) + " ", false]);
      line.forEach((byte, i) => runs.push([byte >= 32 && byte < 127 ? String.fromCharCode(byte) : "·", within(spans, at + i)]));
      runs.push(["\n", false]);
    }
    done = piece.at + data.length;
  }
  gap(r.size);
  return runs;
}

function placeOf(f) {
  if (f.verdict === "inconclusive") return "";
  if (f.missing) return `${f.field} is missing, so there is nothing to mark.`;
  return f.field ? `Marked below: ${f.field}.` : "Nothing is marked: the finding does not point to one field.";
}

function showRecord(seq) {
  const r = shown.play?.records.find((record) => record.seq === seq);
  for (const button of $("story").querySelectorAll(".arrow")) {
    const chosen = Number(button.dataset.seq) === seq;
    if (r) button.tabIndex = chosen ? 0 : -1;
    button.ariaCurrent = chosen ? "true" : null;
  }
  if (!r) {
    $("message").replaceChildren(el("h3", "", "Message"),
      el("p", "note", shown.play?.records.length ? "Choose an arrow to see the message and its bytes. ↑ and ↓ step through them." : "There is none."));
    return;
  }
  const findings = shown.play.findings.filter((f) => f.record === seq), spans = findings.map((f) => f.text);
  const cuts = [...new Set([0, ...spans.flat(), r.text.length])].sort((a, b) => a - b);
  const back = el("button", "back", "← Diagram");
  back.addEventListener("click", leaveMessage);
  const boxes = [el("pre", "decoded", ...marked(cuts.slice(1).map((to, i) => [r.text.slice(cuts[i], to), within(spans, cuts[i])])))];
  if (r.pieces) boxes.push(el("pre", "bytes", ...marked(hexRuns(r, findings.map((f) => f.bytes), innerWidth < 640 || innerWidth > 960 && innerWidth < 1340 ? 8 : 16))));
  $("message").replaceChildren(...[back, el("h2", "", `#${r.seq} ${r.from} → ${r.to}`),
    el("p", "note", [r.link, r.route, !r.alone && `at ${r.at.toFixed(4)} s`].filter(Boolean).join(" · ")),
    ...findings.map((f) => {
      const box = findingBox(f);
      box.append(el("p", "place", placeOf(f)));
      return box;
    }),
    el("h3", "", "Decoded"), boxes[0], r.pieces && el("h3", "", `Bytes (${r.size})`),
    r.hidden && el("p", "note", "The body is masked whole, as it holds a secret in an encoded form."), boxes[1]].filter(Boolean));
  $("message").scrollTop = 0;
  for (const box of boxes) box.tabIndex = 0;
}

function revealMarks() {
  for (const box of $("message").querySelectorAll("pre")) box.scrollTop = (box.querySelector("mark")?.offsetTop ?? 0) - 60;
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
  choose(asked || play?.findings.find((f) => f.record && f.verdict !== "inconclusive")?.record, asked > 0);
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
