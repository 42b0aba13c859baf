
// One message: its findings, its decoding and its bytes.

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
  return f.field ? `Marked below: ${f.field}.` : "Nothing is marked: the finding is about the message as a whole.";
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
    el("p", "note", [r.frame && `frame ${r.frame}`, r.link, r.route, !r.alone && `at ${r.at.toFixed(4)} s`].filter(Boolean).join(" · ")),
    ...findings.map((f) => {
      const box = findingBox(f);
      box.append(el("p", "place", placeOf(f)));
      return box;
    }),
    el("h3", "", "Decoded"), boxes[0], r.pieces && el("h3", "", `Bytes (${r.size})`),
    r.hidden && el("p", "note", "The body is masked whole, as it holds a secret in an encoded form."),
    r.gap && el("p", "note", `The body had ${r.gap} more bytes at its end, which were not recorded.`), boxes[1]].filter(Boolean));
  $("message").scrollTop = 0;
  for (const box of boxes) box.tabIndex = 0;
}

function revealMarks() {
  for (const box of $("message").querySelectorAll("pre")) box.scrollTop = (box.querySelector("mark")?.offsetTop ?? 0) - 60;
}
