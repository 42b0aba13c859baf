package htmlreport

import (
	"cmp"
	"path"
	"slices"
	"strings"
	"sync"
	"unicode/utf16"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/locate"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/reports"
)

// Limits on what the page holds of one play. The evidence files have every record.
const (
	maxRecords  = 500 // besides those with a finding
	maxFindings = 200
	maxBytes    = 8 << 10 // from the start of a message
	maxText     = 64 << 10
	aroundMark  = 256 // bytes on each side of a mark that lies past maxBytes
)

// These types are what viewer.js reads.
type (
	packedPlay struct {
		Key      string          `json:"key"`
		Evidence string          `json:"evidence"`
		Binding  string          `json:"binding"`
		Began    []int           `json:"began"`
		Proper   int             `json:"proper"`
		Total    int             `json:"total"`
		Records  []packedRecord  `json:"records"`
		Findings []placedFinding `json:"findings"`
	}
	packedRecord struct {
		Seq    int     `json:"seq"`
		Frame  int     `json:"frame,omitempty"`
		At     float64 `json:"at"`
		Kind   string  `json:"kind"` // message, hook, or aside for connections and retransmissions
		From   string  `json:"from"`
		To     string  `json:"to"`
		Link   string  `json:"link,omitempty"`
		Route  string  `json:"route,omitempty"`
		User   string  `json:"user,omitempty"`
		Title  string  `json:"title"`
		Inside string  `json:"inside,omitempty"`
		Text   string  `json:"text"`
		Size   int     `json:"size"`
		Gap    int64   `json:"gap,omitempty"` // how many more bytes were too many to record
		Pieces []piece `json:"pieces,omitempty"`
		Hidden bool    `json:"hidden,omitempty"` // the whole body is masked
		Alone  bool    `json:"alone,omitempty"`
	}
	piece struct {
		At   int    `json:"at"`
		Data []byte `json:"data"`
	}
	placedFinding struct {
		Finding
		Field   string `json:"field,omitempty"`
		Missing bool   `json:"missing,omitempty"`
		Bytes   [2]int `json:"bytes"`
		Text    [2]int `json:"text"` // in UTF-16 units, as a script counts
		Excerpt string `json:"-"`
	}
)

// keyOf names a play in a link.
func keyOf(evidence string) string { return strings.TrimSuffix(path.Base(evidence), ".txt") }

func packPlay(play Play, sut catalog.Role) packedPlay {
	out := packedPlay{Key: keyOf(play.Evidence), Evidence: play.Evidence, Binding: play.Binding, Began: play.Began, Proper: play.Proper, Total: len(play.Records)}
	// The first finding on each requirement is the one that the results give, so it is never dropped.
	seen := map[string]bool{}
	for _, f := range play.Findings {
		f.Expected = trace.Printable(f.Expected)
		key := f.Requirement + string(f.Verdict)
		if !seen[key] || len(out.Findings) < maxFindings && !slices.ContainsFunc(out.Findings, func(g placedFinding) bool { return g.Finding == f }) {
			out.Findings, seen[key] = append(out.Findings, placedFinding{Finding: f}), true
		}
	}
	for i, r := range play.Records {
		if i >= maxRecords && !slices.ContainsFunc(out.Findings, func(f placedFinding) bool { return f.Record == r.Seq }) {
			continue
		}
		view := r.View()
		evidence := view.Text
		if play.Decoded != "" {
			view.Title, _, _ = strings.Cut(play.Decoded, "\n")
			view.Text, view.Inside = play.Decoded, ""
		}
		if len(view.Text) > maxText {
			view.Text = strings.ToValidUTF8(view.Text[:maxText], "") + "\n...\n"
		}
		p := heading(r, view, sut)
		p.At, p.User = r.At.Sub(play.Records[0].At).Seconds(), actorOf(view.User, play.Names)
		var marks []fault.Span
		decoded := sync.OnceValue(func() *locate.Text { return locate.In(&r, view.Text) })
		for n := range out.Findings {
			if f := &out.Findings[n]; f.Record == r.Seq && f.Verdict != reports.Inconclusive {
				marks = append(marks, f.place(decoded(), view.Text))
			}
		}
		p.Pieces, p.Hidden = shownBytes(r, evidence, marks)
		out.Records = append(out.Records, p)
	}
	return out
}

func heading(r trace.Record, view trace.View, sut catalog.Role) packedRecord {
	p := packedRecord{Seq: r.Seq, Frame: r.Frame, Kind: "message", From: laneOf(r.From.Role), To: laneOf(r.To.Role), Alone: r.Lacks(trace.Context),
		Title: shorten(view.Title), Inside: shorten(view.Inside), Text: view.Text, Size: len(r.Data), Gap: r.Gap.Size}
	switch {
	case r.Kind == trace.HookCalled:
		p.Kind, p.From, p.To = "hook", "Hook", laneOf(sut)
		return p
	case r.Kind == trace.HookAnswered:
		p.Kind, p.From, p.To = "hook", laneOf(sut), "Hook"
		return p
	case r.Kind != trace.Message || r.Repeat:
		p.Kind = "aside"
	}
	if p.Link = strings.ToUpper(string(r.Protocol)); r.Transport != "" && !r.Lacks(trace.Context) {
		p.Link += " over " + r.Transport
	}
	if r.From.Addr.IsValid() && r.To.Addr.IsValid() {
		p.Route = r.From.Addr.String() + " → " + r.To.Addr.String()
	}
	return p
}

func laneOf(role catalog.Role) string {
	title := cmp.Or(role.Title(), "unknown")
	return strings.ToUpper(title[:1]) + title[1:]
}

// actorOf returns the name that the scenario has for a user, if it has one. Of its names, only an actor's come with a number.
func actorOf(user string, names []trace.Name) string {
	words := strings.FieldsFunc(user, func(c rune) bool { return strings.ContainsRune(" :@/;", c) })
	for _, name := range names {
		if actor, _, _ := strings.Cut(name.Word, "-"); actor != "" && slices.Contains(words, name.Value) && name.Value != "" &&
			slices.ContainsFunc(names, func(n trace.Name) bool { return n.Word == actor+"-number" }) {
			return strings.ToUpper(actor[:1]) + actor[1:]
		}
	}
	return ""
}

func shorten(text string) string {
	const most = 120
	if len(text) > most {
		return strings.ToValidUTF8(text[:most], "") + "…"
	}
	return text
}

// place marks the finding's field in a record's text, and returns its bytes.
func (f *placedFinding) place(in *locate.Text, text string) fault.Span {
	field := f.Finding.Field
	mark := in.Find(field)
	units := func(n int) int { return len(utf16.Encode([]rune(text[:n]))) }
	f.Field = trace.Printable(field.Name)
	f.Missing = field.Name != "" && !field.IsPresent()
	f.Excerpt = shorten(text[mark.From:mark.To])
	f.Bytes = [2]int{field.Span.From, field.Span.To}
	f.Text = [2]int{units(mark.From), units(mark.To)}
	return field.Span
}

// shownBytes masks only as far as is shown, and enough beyond to reach the end of a secret.
func shownBytes(r trace.Record, text string, marks []fault.Span) ([]piece, bool) {
	end := maxBytes
	for _, mark := range marks {
		end = max(end, mark.From+aroundMark)
	}
	r.Data = r.Data[:min(len(r.Data), end+maxBytes/2)]
	data, whole := r.Masked(text)
	return piecesOf(data, marks), whole
}

// piecesOf returns the start of a message, and what lies around the start of each later mark, in whole rows of 16 bytes.
func piecesOf(data []byte, marks []fault.Span) []piece {
	if len(data) == 0 {
		return nil
	}
	done := min(len(data), maxBytes)
	pieces := []piece{{0, data[:done]}}
	slices.SortFunc(marks, func(a, b fault.Span) int { return a.From - b.From })
	for _, mark := range marks {
		if from, to := max(done, (mark.From-aroundMark)&^15), min(len(data), (mark.From+aroundMark)&^15); from < to {
			pieces, done = append(pieces, piece{from, data[from:to]}), to
		}
	}
	return pieces
}
