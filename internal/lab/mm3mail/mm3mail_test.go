package mm3mail

import (
	"slices"
	"testing"

	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/simulators/mailhost"
)

func letter(t *testing.T) *mailhost.Letter {
	t.Helper()
	mail, err := mm4.Parse([]byte("Received: by a.example; 1 Jan 2020 00:00:00 +0000\r\nFrom: eve@a.example\r\nSubject: old\r\nImportance: high\r\n\r\nhi\r\n"))
	if err != nil {
		t.Fatal(err)
	}
	return &mailhost.Letter{Mail: mail}
}

func TestAmendSetsTheEnvelopeAndTheHeaders(t *testing.T) {
	l := letter(t)
	Amend(l, []mm4.Header{
		{Name: "MAIL FROM", Value: "<bounce@a.example>"},
		{Name: "RCPT TO", Value: "bob@b.example, carol@b.example"},
		{Name: "ESMTP", Value: "NOTIFY=SUCCESS"},
		{Name: "Subject", Value: "Grüße"},
		{Name: "Importance"},
		{Name: "Resent-From", Value: "dan@a.example"},
	})
	if l.Envelope.From != "bounce@a.example" || !slices.Equal(l.Envelope.To, []string{"bob@b.example", "carol@b.example"}) {
		t.Errorf("the envelope is %+v", l.Envelope)
	}
	for _, path := range l.Envelope.To {
		if !l.Envelope.Asks[path].Wants(mm3.Success) {
			t.Errorf("%s lacks the parameter", path)
		}
	}
	var names []string
	for _, h := range l.Mail.Headers {
		names = append(names, h.Name)
	}
	if !slices.Equal(names, []string{"Received", "Resent-From", "From", "Subject"}) {
		t.Errorf("the headers are %v", names)
	}
	if subject, _ := l.Mail.Find("Subject"); !mm3.IsASCII(subject.Value) || subject.Text() != "Grüße" {
		t.Errorf("the subject is %q", subject.Value)
	}
}

func TestALetterHasOneReceivedForEachHostUpToALimit(t *testing.T) {
	for hosts, want := range map[int]int{1: 1, 30: 30, 1 << 30: maxHosts} {
		l := letter(t)
		PassThrough(l, hosts, "a.example")
		if got := len(l.Mail.All("Received")); got != want {
			t.Errorf("%d hosts give %d headers", hosts, got)
		}
	}
}
