//go:build interop

package interop

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
)

func TestTsharkReadsPageMode(t *testing.T) {
	t.Parallel()
	run := testkit.Main(t, "run", "--only", "push-mms-receiver,push-notify-lists-contact,push-gruus-granted,push-reference-fetched")
	fields := map[string][]string{
		"_ws.malformed":                      nil,
		"sip.Accept-Contact":                 {`*;+g.oma.pusheventapp="mms.ua"`},
		"sip.pai.addr":                       {"sip:ppg@mms.example"},
		"sip.contact.parameter":              {`+g.oma.pusheventapp="mms.ua,syncml.dm"`, `+sip.instance="<urn:uuid:`, `pub-gruu="sip:user`, `temp-gruu="sip:tgruu.`},
		"sip.Content-Type":                   {"message/external-body"},
		"http.request.uri":                   {"/push/user", "/mm/user"},
		"mmse.message_type":                  {"0x82", "0x83", "0x84"}, // the notification, its response, and the MM
		"reginfo.registration.contact.state": {"active"},
		"reginfo.registration.contact.unknown-param.name": {"+g.oma.pusheventapp"},
	}
	var names []string
	for name := range fields {
		names = append(names, name)
	}
	rows := tsharkColumns(t, filepath.Join(run.Dir, "trace.pcapng"), "sip || http || _ws.malformed", names)
	for column, name := range names {
		for _, want := range fields[name] {
			if !slices.ContainsFunc(rows, func(row []string) bool { return strings.Contains(row[column], want) }) {
				t.Errorf("tshark shows no %s with %s", name, want)
			}
		}
		if fields[name] == nil && slices.ContainsFunc(rows, func(row []string) bool { return row[column] != "" }) {
			t.Errorf("tshark finds %s", name)
		}
	}
}
