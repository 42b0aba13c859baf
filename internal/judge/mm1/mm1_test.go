package mm1_test

import (
	"slices"
	"testing"

	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/mm1"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// A message that stands alone can only lack what it must have. No rule may blame it for the missing context.
func TestALonePDUBreaksOnlyTheRulesOnItsMandatoryElements(t *testing.T) {
	want := map[mms.Type][]string{
		mms.NotificationInd: {"MMS-8.1.4.4-1", "MMS-8.1.4.4-3", "MMS-8.1.4.4-4", "MMS-8.1.4.4-5"},
		mms.RetrieveConf:    {"MMS-8.1.5.4-2", "MMS-8.1.5.4-4", "MMS-8.1.5.4-5"},
		mms.ForwardReq:      {"MMS-8.1.6.3-1", "MMS-8.1.6.4-1", "MMS-8.1.6.4-2"},
		mms.ForwardConf:     {"MMS-8.1.6.4-3"},
		mms.MboxStoreReq:    {"MMS-8.1.9-7"},
		mms.MboxUploadReq:   {"MMS-8.1.11-4"},
		mms.MboxDeleteReq:   {"MMS-8.1.12-3"},
		mms.DeleteReq:       {"MMS-8.1.14-5"},
	}
	for kind := mms.SendReq; kind <= mms.CancelConf; kind++ {
		message := &httpmsg.Message{Status: 200}
		record := trace.Record{Kind: trace.Message, Protocol: httptrace.Protocol}
		record.From.Role, record.To.Role = catalog.Relay, catalog.UA
		if kind.IsFromClient() {
			record.From, record.To, message.Method, message.Target = record.To, record.From, "POST", "/"
			message.Status = 0
		}
		message.SetBody(mms.MediaType, mms.New(kind, "T1", mms.V12).Encode())
		record.Data = message.Bytes()
		record.Reading = httptrace.Format().Read(&record)
		var broken []string
		mms := flow.Track(&judge.Judge{Profile: &profile.Profile{Role: record.From.Role}})
		mms.Listen(func(e *flow.Event) {
			for _, rule := range mm1.Rules() {
				if rule.Check(e).Outcome == rules.Broken {
					broken = append(broken, rule.ID)
				}
			}
		})
		mms.Observe(&record)
		if !slices.Equal(broken, want[kind]) {
			t.Errorf("%s: got %v, want %v", kind, broken, want[kind])
		}
	}
}
