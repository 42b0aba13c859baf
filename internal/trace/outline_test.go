package trace_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/protocols"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
)

func outlineOf(masks []*regexp.Regexp, from catalog.Role, messages ...string) string {
	var records []trace.Record
	for _, text := range messages {
		r := trace.Record{Protocol: siptrace.Protocol, Transport: "udp", From: trace.Party{Role: from}, To: trace.Party{Role: catalog.UA}}
		r.Data = []byte(strings.ReplaceAll(text+"\n\n", "\n", "\r\n"))
		protocols.All().Formats().Read(&r)
		records = append(records, r)
	}
	return protocols.All().Formats().Outline(trace.Described(records), catalog.HSP, nil, masks)
}

func TestAnOutlineShowsChangesOfMeaningAndNotOfChance(t *testing.T) {
	const trying, ok = "SIP/2.0 100 Trying\nCall-ID: a", "SIP/2.0 200 OK\nCall-ID: a\nRoute: <sip:1>\nRoute: <sip:2>\nExpires: 600\nX-Node: n1,\n busy"
	with := func(old, now string) []string { return []string{trying, strings.Replace(ok, old, now, 1)} }
	masks := []*regexp.Regexp{regexp.MustCompile(`X-Node: (\w+)`)}
	want := outlineOf(masks, catalog.HSP, trying, ok)
	for name, c := range map[string]struct {
		messages []string
		same     bool
	}{
		"another order, and a repeat": {[]string{ok, trying, ok}, true},
		"another Call-ID":             {with("ID: a", "ID: b"), true},
		"a time that runs down":       {with("600", "599"), true},
		"headers in another order":    {with("Call-ID: a\nRoute: <sip:1>", "Route: <sip:1>\nCall-ID: a"), true},
		"a masked value":              {with("n1", "n2"), true},
		"what follows a masked value": {with("busy", "idle"), false},
		"a time of 0":                 {with("600", "0"), false},
		"routes in another order":     {with("1>\nRoute: <sip:2", "2>\nRoute: <sip:1"), false},
		"another status":              {with("200", "202"), false},
		"a message less":              {[]string{ok}, false},
	} {
		if got := outlineOf(masks, catalog.HSP, c.messages...); (got == want) != c.same {
			t.Errorf("%s:\n%s\nagainst\n%s", name, got, want)
		}
	}
	if ours := outlineOf(nil, catalog.Relay, ok); ours != "" {
		t.Errorf("a peer's message is in it:\n%s", ours)
	}
}
