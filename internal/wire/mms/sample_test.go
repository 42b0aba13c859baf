package mms

import (
	"encoding/hex"
	"slices"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/wire/wsp"
)

const bob = "+15555550101/TYPE=PLMN"

// octets reads hexadecimal, with text between single quotes.
func octets(tb testing.TB, s string) []byte {
	tb.Helper()
	var b []byte
	for i, piece := range strings.Split(s, "'") {
		if i%2 == 1 {
			b = append(b, piece...)
			continue
		}
		decoded, err := hex.DecodeString(strings.Join(strings.Fields(piece), ""))
		if err != nil {
			tb.Fatal(err)
		}
		b = append(b, decoded...)
	}
	return b
}

func sampleText(f Field) string {
	switch f {
	case Field(ContentLocation):
		return "http://mmsc.test/1"
	case Field(ContentType):
		return wsp.MediaMixed
	}
	return [...]string{
		textForm: "id-1", encodedForm: "été", addressForm: bob, senderForm: bob, dateForm: "2001-09-09T01:46:40Z",
		timeForm: "86400", yesNoForm: "Yes", enumForm: "0x80", classForm: "Personal", versionForm: "1.3",
		longForm: "1024", integerForm: "7", sentByForm: "0, " + bob, sentDateForm: "0, 2001-09-09T01:46:40Z",
		flagForm: "add urgent", attributeForm: "Subject", quantityForm: "3 messages", elementForm: "cid:a; type=text/plain",
	}[f.info().grammar]
}

func sampleHeader(tb testing.TB, t Type, f Field) Header {
	tb.Helper()
	text := sampleText(f)
	if t.counts(f) {
		text = "0, " + text
	}
	h, err := ParseHeader(t, f.String(), text)
	if err != nil {
		tb.Fatal(err)
	}
	return h
}

// sample returns a faultless PDU that has the given optional headers too.
func sample(tb testing.TB, t Type, extra ...Field) *PDU {
	tb.Helper()
	p := New(t, "", V13)
	switch t {
	case SendReq, ForwardReq:
		extra = append(extra, Field(To))
	case SendConf, ForwardConf, RetrieveConf:
		extra = append(extra, Field(MessageID))
	}
	for _, f := range slices.Concat(t.mandatory(), extra) {
		if !p.Has(f) {
			p.Add(sampleHeader(tb, t, f))
		}
	}
	if p.Has(Field(ContentType)) {
		smil := wsp.NewPart(wsp.Type("application/smil"), "s", []byte("<smil/>"))
		p.SetParts(wsp.Related(smil), smil, wsp.TextPart("t", "hi"))
	}
	return p
}

func problemIDs(checks Checks) []string {
	var ids []string
	for _, c := range checks.Problems() {
		ids = append(ids, c.ID())
	}
	return ids
}

func expectProblems(tb testing.TB, checks Checks, want ...string) {
	tb.Helper()
	if !slices.Equal(problemIDs(checks), want) {
		tb.Errorf("problems: got %v, want %v", checks.Problems(), want)
	}
}

func texts(p *PDU) []string {
	var lines []string
	for _, h := range p.Headers {
		lines = append(lines, h.String())
	}
	return lines
}
