package locate

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/trace/mm7trace"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// maxHead is how much of a message is searched for its headers.
const maxHead = 64 << 10

type layer int

const (
	startLayer layer = iota
	headLayer
	pduLayer
	xmlLayer
	avpLayer
	textLayer // a line of the decoding that is in none of the others
)

type field struct {
	layer          layer
	name, value    string
	bytes          Span
	offset, length int    // within the PDU or the HTTP body
	shown          string // how the decoding has it, or its first line
	folds          int    // how many lines follow that
	rank           int    // how many fields before it are shown alike
}

// A message is a record taken apart into fields.
type message struct {
	trace.Record
	text   string
	fields []field
	alike  map[string]int

	checks         mms.Checks
	pduAt, pduSize int // pduAt is -1 unless the PDU lies in Data in one piece
}

var (
	headerLine = regexp.MustCompile(`^([A-Za-z0-9][!-9;-~]*)[ \t]*:[ \t]*(.*)$`)
	// The decoding spells out the line ends of a body.
	decodedLine = regexp.MustCompile(`^([A-Za-z][\w-]*)(?:: *|=)(.*?)(?:\\r\\n)?$`)
)

func read(r trace.Record, text string) *message {
	m := &message{Record: r, text: text, alike: map[string]int{}, pduAt: -1}
	body := m.readHead()
	if httptrace.Of(&r) != nil {
		body = httptrace.Of(&r).Body
	}
	m.readPDU(body)
	if mm7trace.Of(&r) != nil {
		m.readXML(body)
	}
	if diametertrace.Of(&r) != nil {
		m.readAVPs()
	}
	var rest []field
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		if h := decodedLine.FindStringSubmatch(line); h != nil && m.alike[line] == 0 {
			f := field{layer: textLayer, name: h[1], value: h[2], shown: line}
			raw := strings.TrimSuffix(line, `\r\n`)
			if at := once(r.Data, []byte("\n"+raw+"\r\n")); at >= 0 {
				f.bytes = Span{at + 1, at + 1 + len(raw)}
			}
			rest = append(rest, f)
		}
	}
	for _, f := range rest {
		m.add(f)
	}
	return m
}

func (m *message) add(f field) {
	f.rank = m.alike[f.shown]
	m.alike[f.shown]++
	m.fields = append(m.fields, f)
}

// once returns where part lies in data, or -1 unless it is there just once.
func once(data, part []byte) int {
	if at := bytes.Index(data, part); at == bytes.LastIndex(data, part) {
		return at
	}
	return -1
}

// readHead reads the start line and headers of any text protocol, and returns what follows them.
func (m *message) readHead() []byte {
	at := 0
	for raw := range bytes.Lines(m.Data[:min(len(m.Data), maxHead)]) {
		line := strings.TrimRight(string(raw), "\r\n")
		f := field{layer: headLayer, bytes: Span{at, at + len(line)}, shown: strings.TrimSpace(trace.Printable(trace.Mask(line)))}
		switch h := headerLine.FindStringSubmatch(line); {
		case line == "":
			return m.Data[at+len(raw):]
		case at == 0 && (!utf8.ValidString(line) || line[0] < ' ' || strings.Contains(line, "\x00")):
			return m.Data
		case at > 0 && (line[0] == ' ' || line[0] == '\t'):
			last := &m.fields[len(m.fields)-1]
			last.value, last.bytes.To, last.folds = strings.TrimSpace(last.value+" "+strings.TrimSpace(line)), f.bytes.To, last.folds+1
		case h != nil:
			f.name, f.value = h[1], strings.TrimSpace(h[2])
			m.add(f)
		case at == 0:
			f.layer, f.name, f.value = startLayer, "the start line", line
			m.add(f)
		default:
			f.name = "a line of the headers"
			m.add(f)
		}
		at += len(raw)
	}
	return m.Data
}

func (m *message) readPDU(body []byte) {
	contentType := ""
	if at := slices.IndexFunc(m.fields, func(f field) bool { return strings.EqualFold(f.name, "Content-Type") || f.name == "c" }); at >= 0 {
		contentType = m.fields[at].value
	}
	if push, err := wsp.DecodePush(m.Data); m.Protocol == wsptrace.Protocol && err == nil {
		contentType, body = push.ContentType.Media, push.Data
	} else if m.Protocol == wsptrace.BarePDU {
		contentType, body = mms.MediaType, m.Data
	}
	p := payload.Read(contentType, body)
	if p.PDU == nil {
		return
	}
	data, _ := p.Carrier.Content() // what could be read of it is what the rules saw
	m.checks, m.pduAt, m.pduSize = p.Checks, once(m.Data, data), len(data)
	for _, h := range p.PDU.Headers {
		f := field{layer: pduLayer, name: h.Name(), value: h.Text(), offset: h.Offset, length: h.Length, shown: strings.TrimSpace(trace.Printable(h.String()))}
		if m.pduAt >= 0 {
			f.bytes = Span{m.pduAt + h.Offset, m.pduAt + h.Offset + h.Length}
		}
		m.add(f)
	}
}

// An element is a start tag and, if it holds only text, that and the end tag.
var element = regexp.MustCompile(`<(?:[\w.-]+:)?([\w.-]+)(?:\s[^<>]*|/)?>(?:([^<]*)</[^<>]*>)?`)

func (m *message) readXML(body []byte) {
	if m.Protocol == mm7trace.Bare {
		body = m.Data
	}
	base, values := once(m.Data, body), map[int]*mm7.Element{}
	for _, e := range mm7trace.Of(&m.Record).Body.Descendants() {
		values[e.Offset] = e
	}
	for _, at := range element.FindAllSubmatchIndex(body[:min(len(body), maxHead)], -1) {
		if body[at[0]+bytes.IndexByte(body[at[0]:], '>')-1] == '/' { // it is empty, and the end tag is its parent's
			at[1], at[4] = at[0]+bytes.IndexByte(body[at[0]:], '>')+1, -1
		}
		first, _, _ := strings.Cut(string(body[at[0]:at[1]]), "\n")
		f := field{layer: xmlLayer, name: string(body[at[2]:at[3]]), offset: at[0], folds: bytes.Count(body[at[0]:at[1]], []byte("\n")),
			shown: trace.Printable(trace.Mask(strings.TrimSpace(first)))}
		if e := values[at[0]]; e != nil && e.Name == f.name {
			f.value = e.Value()
		} else if at[4] >= 0 {
			f.value = strings.TrimSpace(string(body[at[4]:at[5]]))
		}
		if base >= 0 {
			f.bytes = Span{base + at[0], base + at[1]}
		}
		m.add(f)
	}
}

// inText finds a field in the decoding, if that has as many like it as the message has.
func (m *message) inText(f field) Span {
	var found []Span
	at := 0
	for line := range strings.Lines(m.text) {
		if f.shown != "" && (f.layer == xmlLayer || strings.TrimSpace(line) == f.shown) {
			for from := 0; strings.Contains(line[from:], f.shown); {
				from += strings.Index(line[from:], f.shown) + len(f.shown)
				found = append(found, Span{at + from - len(f.shown), at + from})
			}
		}
		at += len(line)
	}
	if len(found) != m.alike[f.shown] {
		return Span{}
	}
	span := found[f.rank]
	for range f.folds {
		if rest, ok := strings.CutPrefix(m.text[span.To:], "\n"); ok && f.layer == headLayer && (strings.HasPrefix(rest, " ") || strings.HasPrefix(rest, `\t`)) {
			line, _, _ := strings.Cut(rest, "\n")
			span.To += 1 + len(line)
		}
	}
	return span
}
