package mm4mail

import (
	"slices"
	"testing"

	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

const (
	foreigner = "+16660000001/TYPE=PLMN"
	bob       = "+15550000002/TYPE=PLMN"
	carol     = "+15550000003/TYPE=PLMN"
)

func writer(t *testing.T) Writer {
	t.Helper()
	p, err := profile.Load("../../../examples/relay.profile.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return Writer{Profile: p, IDs: ids.New("test")}
}

func TestAForwardGoesOnlyToTheRecipientsAtTheRelay(t *testing.T) {
	w := writer(t)
	d := w.Forward(foreigner, []mms.Header{mms.To.Of(bob), mms.Cc.Of("+16660000009/TYPE=PLMN"), mms.Bcc.Of(carol)}, nil, media.Binary())
	if want := []string{w.Mailbox(bob).Mailbox(), w.Mailbox(carol).Mailbox()}; !slices.Equal(d.Recipients, want) {
		t.Errorf("got %v, not %v", d.Recipients, want)
	}
	if from, _ := mm4.From.Get(d.Mail); from.Domain != "foreign.example" {
		t.Errorf("it is from %s", from)
	}
}

func TestWrittenHeadersReplaceThoseOfTheStampAndTheEnvelopeFollowsSender(t *testing.T) {
	w := writer(t)
	d := w.Report(mm4.DeliveryReportReq, "M1", foreigner, bob)
	envelope := w.Seal(d, []mm4.Header{{Name: mm4.Sender.Name(), Value: "other@foreign.example"}, {Name: mm4.MessageID.Name()}})
	if envelope.From != "other@foreign.example" || !slices.Equal(envelope.To, []string{w.Mailbox(bob).Mailbox()}) {
		t.Errorf("the envelope is %+v", envelope)
	}
	if len(d.Mail.All(mm4.Sender.Name())) != 1 || d.Mail.Has(mm4.MessageID.Name()) {
		t.Errorf("the headers are %v", d.Mail.Headers)
	}
}
