// Package locate finds the field of a recorded message that a finding speaks of.
//
// A finding is a sentence, which may give an offset or name a field. Either is believed only if the message bears it out,
// and only one field fits: no mark is better than a wrong one.
package locate

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
)

// A Span is a range of bytes. It is empty if the place is not known.
type Span struct{ From, To int }

// A Place is where a finding lies. It is the zero value if that is not known.
type Place struct {
	Field   string
	Missing bool // the finding is that the field is not there, so there are no spans
	Bytes   Span // in the record's Data
	Text    Span // in the decoded text
}

var (
	// What follows these words is about another message.
	comparison = regexp.MustCompile(`, (?:where|for|but|after|not|which) | after | \(from `)
	absent     = regexp.MustCompile(`(?:^no|\b(?:is|has|have|with|and) no|\bhas lost) ([A-Z][\w-]*[a-z][\w-]*)((?:(?:,| or) [A-Z][a-z][\w-]*)*)( header)?|([\w-]+): the header is missing`)
	carried    = regexp.MustCompile(`^at offset \d+ of the (?:m-|PDU)|^an m-|of the body\)$`)
	inPDU      = regexp.MustCompile(`^at offset (\d+) of the (?:m-[\w-]+|PDU): (.*)`)
	inPush     = regexp.MustCompile(`^at offset (\d+) of the push: `)
	atOffset   = regexp.MustCompile(`^at offset (\d+)[,:] `)
	atByte     = regexp.MustCompile(`\(at byte (\d+)( of the body)?\)$`)
	named      = regexp.MustCompile(`(?:^the |^|\b(?:with|in|have|has|header) )([A-Za-z][\w-]*)(?::| is| as| has)? `)
	status     = regexp.MustCompile(`\b\d{3} `)
	soapStatus = regexp.MustCompile(`^an MM7 .*, status (\d{4})\b`)
)

// Find places a finding in a record, of which text is the decoding. Want and got are those of a rules.Result.
func Find(r trace.Record, text, want, got string) Place {
	if r.Kind != trace.Message || r.Repeat || len(r.Data) == 0 {
		return Place{}
	}
	claim := got
	if at := comparison.FindStringIndex(got); at != nil {
		claim = got[:at[0]]
	}
	m := read(r, text)
	if found := absent.FindStringSubmatch(claim); found != nil {
		return m.missing(found[1]+found[4], found[2], found[3] != "", carried.MatchString(got))
	}
	if found := inPDU.FindStringSubmatch(got); found != nil {
		return m.atPDUOffset(number(found[1]), found[2])
	}
	if found := inPush.FindStringSubmatch(got); found != nil && r.Protocol == wsptrace.Protocol {
		return m.octet(0, number(found[1]), "push")
	}
	if found := atByte.FindStringSubmatch(got); found != nil {
		return m.atByte(number(found[1]), found[2] != "", claim)
	}
	if found := atOffset.FindStringSubmatch(got); found != nil {
		return m.atByte(number(found[1]), false, claim)
	}
	return m.byWords(want, claim)
}

func number(digits string) int {
	n, _ := strconv.ParseInt(digits, 10, 31) // one that is too large lies past any message
	return int(n)
}

// missing looks for the name where the finding speaks of: among the headers, in what the message carries, or else anywhere.
// If it is there, the finding may be about something within it, or about another of its kind.
func (m *message) missing(name, others string, isHeader, isCarried bool) Place {
	if slices.ContainsFunc(m.fields, func(f field) bool {
		elsewhere := isHeader && f.layer != headLayer || !isHeader && isCarried && (f.layer == headLayer || f.layer == textLayer)
		return !elsewhere && strings.EqualFold(f.name, name)
	}) {
		return Place{}
	}
	return Place{Field: name + others, Missing: true}
}

func (m *message) octet(base, offset int, of string) Place {
	if offset >= len(m.Data)-base {
		return Place{}
	}
	return Place{Field: fmt.Sprintf("offset %d of the %s", offset, of), Bytes: Span{base + offset, base + offset + 1}}
}

func (m *message) atPDUOffset(at int, problem string) Place {
	if p, n := m.only(func(f field) bool {
		return f.layer == pduLayer && f.offset <= at && at < f.offset+f.length && strings.HasPrefix(problem, f.name)
	}); n == 1 {
		return p
	}
	for _, c := range m.checks.Problems() {
		if c.Problem.Offset == at && m.pduAt >= 0 && at < m.pduSize && strings.HasSuffix(problem, trace.Printable(c.Problem.Found)) {
			p := m.octet(m.pduAt, at, "PDU")
			line, _ := m.only(func(f field) bool { // a header of a part
				return f.layer == textLayer && strings.HasPrefix(problem, f.name+" ") && f.isQuotedIn(problem)
			})
			p.Text = line.Text
			return p
		}
	}
	return Place{}
}

// atByte takes 0 for no place, as the codecs give it for a fault of the whole.
func (m *message) atByte(at int, ofBody bool, claim string) Place {
	if at == 0 {
		return Place{}
	}
	p, _ := m.only(func(f field) bool {
		if ofBody {
			return f.layer == xmlLayer && f.offset == at && (strings.Contains(claim, f.name) || f.value != "")
		}
		return f.layer != xmlLayer && f.bytes.From <= at && at < f.bytes.To
	})
	return p
}

func (m *message) byWords(want, claim string) Place {
	var names []string
	for _, found := range named.FindAllStringSubmatch(claim, -1) {
		names = append(names, strings.ToLower(found[1]))
	}
	code := soapStatus.FindStringSubmatch(claim)
	words := strings.FieldsFunc(want, func(r rune) bool { return strings.ContainsRune(` ,"':`, r) })
	for _, fits := range []func(field) bool{
		func(f field) bool { // it is named and quoted
			return slices.Contains(names, strings.ToLower(f.name)) && f.isQuotedIn(claim)
		},
		func(f field) bool { // the rule names it, and the finding is its value
			return slices.Contains(words, f.name) && f.value != "" && strings.Trim(strings.TrimSuffix(claim, " seconds"), `"`) == strings.Trim(f.value, `"`)
		},
		func(f field) bool { // it is the subject of the sentence
			return strings.HasPrefix(claim, f.name+" has ") || strings.HasPrefix(claim, "the "+f.name+" ") && f.layer == headLayer
		},
		func(f field) bool {
			answer := strings.TrimSuffix(strings.TrimSuffix(claim, ", with no PDU"), ", with no SOAP")
			return f.layer == startLayer && status.MatchString(answer) && strings.HasSuffix(f.value, answer)
		},
		func(f field) bool {
			uri, ok := strings.CutPrefix(claim, "Request-URI is ")
			return ok && f.layer == startLayer && slices.Contains(strings.Fields(f.value), uri)
		},
		func(f field) bool { // it is a whole line of the body
			return f.layer == textLayer && f.name+"="+f.value == strings.TrimSuffix(strings.Trim(claim, `"`), `\r\n`)
		},
		func(f field) bool { return code != nil && f.name == "StatusCode" && f.value == code[1] },
	} {
		if p, n := m.only(fits); n > 0 {
			return p
		}
	}
	return Place{}
}

// isQuotedIn reports whether the claim has the field's value after its name, or the start of it, such as an address without its tag.
func (f field) isQuotedIn(claim string) bool {
	at := strings.Index(strings.ToLower(claim), strings.ToLower(f.name))
	if at < 0 || at+len(f.name) > len(claim) || f.value == "" {
		return false
	}
	quote := claim[at+len(f.name):]
	for _, link := range []string{":", " is ", " as ", " "} {
		quote = strings.TrimPrefix(quote, link)
	}
	plain := strings.NewReplacer(`\"`, "", `"`, "", "<", "", ">", "")
	quote, value := plain.Replace(quote), plain.Replace(trace.Printable(f.value))
	startsWith := func(text, start string) bool {
		rest, ok := strings.CutPrefix(text, start)
		return ok && start != "" && (rest == "" || strings.ContainsAny(rest[:1], " ,;"))
	}
	return startsWith(quote, value) || startsWith(value, quote)
}

// only returns how many fields fit, and the place of the field if it is one.
func (m *message) only(fits func(field) bool) (Place, int) {
	found := slices.DeleteFunc(slices.Clone(m.fields), func(f field) bool { return !fits(f) })
	if len(found) != 1 {
		return Place{}, len(found)
	}
	p := Place{Field: trace.Printable(found[0].name), Bytes: found[0].bytes, Text: m.inText(found[0])}
	if p.Bytes == (Span{}) && p.Text == (Span{}) {
		return Place{}, 1
	}
	return p, 1
}
