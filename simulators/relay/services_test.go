package relay

import (
	"context"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

const alice, bob, carol = "alice@mms.example", "bob@mms.example", "carol@mms.example"

// A bench is a relay with no sockets, to which a test hands PDUs.
type bench struct{ *Server }

func newBench(t *testing.T, options Options) bench {
	t.Helper()
	tasks := link.NewTasks()
	t.Cleanup(tasks.Close)
	return bench{Start(Config{
		Tasks: tasks, IDs: ids.New(t.Name()), Features: Features{Options: options, AddressHiding: true, Forwarding: true},
		Subscriber: func(uri sip.URI) (profile.User, bool) { return profile.User{Public: uri}, uri.Host == "mms.example" },
	})}
}

func (b bench) ask(user string, t mms.Type, headers ...mms.Header) *mms.PDU {
	b.mu.Lock()
	defer b.mu.Unlock()
	content := media.Text("Hello")
	return b.act(b.accountAt(user), mms.New(t, "T1", mms.V13, headers...), &content)
}

// waiting returns the reference of an MM that has been accepted, as its recipient would be notified of it.
func (b bench) waiting(confirmation *mms.PDU, recipient string) string {
	b.mu.Lock()
	defer b.mu.Unlock()
	id, _ := mms.MessageID.Get(confirmation)
	b.deliver(b.messages[id], recipient)
	for token, d := range b.deliveries {
		if d.id == id {
			return token
		}
	}
	return ""
}

func expectHeader(t *testing.T, pdu *mms.PDU, want mms.Header) {
	t.Helper()
	if !slices.ContainsFunc(pdu.Headers, func(h mms.Header) bool { return h.String() == want.String() }) {
		t.Errorf("got %v, want %s", pdu.Headers, want)
	}
}

func TestAFullMMBoxRefusesACopyButTheMMIsSent(t *testing.T) {
	b := newBench(t, Options{MMBox: true})
	submit := func() *mms.PDU { return b.ask(alice, mms.SendReq, mms.To.Of(bob), mms.Store.Of(true)) }
	first, _ := mms.ContentLocation.Get(submit())
	for range boxMessages - 1 {
		submit()
	}
	full := submit()
	expectHeader(t, full, mms.ResponseStatus.Of(mms.ResponseOK))
	expectHeader(t, full, mms.StoreStatus.Of(mms.StorePermanentMmboxFull))
	b.ask(alice, mms.MboxDeleteReq, mms.ContentLocation.Of(first))
	expectHeader(t, submit(), mms.StoreStatus.Of(mms.StoreSuccess))
}

func TestNobodyStoresOrDeletesAnotherUsersMM(t *testing.T) {
	b := newBench(t, Options{MMBox: true, Delete: true})
	sent := b.ask(alice, mms.SendReq, mms.To.Of(bob), mms.Store.Of(true))
	stored, _ := mms.ContentLocation.Get(sent)
	notFound := mms.ResponseStatus.Of(mms.ResponsePermanentMessageNotFound).Counted(0)
	for _, reference := range []string{stored, b.waiting(sent, bob), ""} {
		location := mms.ContentLocation.Of(reference)
		expectHeader(t, b.ask(carol, mms.MboxStoreReq, location), mms.StoreStatus.Of(mms.StorePermanentMessageNotFound))
		expectHeader(t, b.ask(carol, mms.MboxDeleteReq, location), notFound)
		expectHeader(t, b.ask(carol, mms.DeleteReq, location), notFound)
	}
}

func TestTheMMBoxDoesNotShowAHiddenSender(t *testing.T) {
	b := newBench(t, Options{MMBox: true})
	sent := b.ask(alice, mms.SendReq, mms.To.Of(bob), mms.SenderVisibility.Of(mms.Hide))
	reference, _ := mms.ContentLocation.Get(b.ask(bob, mms.MboxStoreReq, mms.ContentLocation.Of(b.waiting(sent, bob))))
	view := b.ask(bob, mms.MboxViewReq, mms.Attributes.Of(mms.From.Field()), mms.Attributes.Of(mms.Content.Field()))
	b.mu.Lock()
	defer b.mu.Unlock()
	_, retrieved := b.retrievalFromBox(reference)
	for _, pdu := range []*mms.PDU{view, retrieved} {
		if text := string(pdu.Encode()); strings.Contains(text, "alice") || !strings.Contains(text, "Hello") {
			t.Errorf("got %q", text)
		}
	}
}

func TestAnOfferPaysForOneReplyFromEachRecipientToItsSender(t *testing.T) {
	b := newBench(t, Options{ReplyCharging: true})
	id, _ := mms.MessageID.Get(b.ask(alice, mms.SendReq, mms.To.Of(bob), mms.ReplyCharging.Of(mms.ChargingRequested)))
	const refused = mms.ResponsePermanentReplyChargingLimitationsNotMet
	for _, reply := range []struct {
		from, to string
		want     mms.ResponseCode
	}{{carol, alice, refused}, {bob, carol, refused}, {bob, alice, mms.ResponseOK}, {bob, alice, refused}} {
		expectHeader(t, b.ask(reply.from, mms.SendReq, mms.To.Of(reply.to), mms.ReplyChargingID.Of(id)), mms.ResponseStatus.Of(reply.want))
	}
}

func TestAServiceThatIsNotOfferedIsRefused(t *testing.T) {
	b, somewhere := newBench(t, Options{}), mms.ContentLocation.Of("somewhere")
	denied := mms.ResponseStatus.Of(mms.ResponsePermanentServiceDenied)
	expectHeader(t, b.ask(alice, mms.MboxViewReq), denied)
	expectHeader(t, b.ask(alice, mms.MboxDeleteReq, somewhere), denied.Counted(0))
	expectHeader(t, b.ask(alice, mms.DeleteReq, somewhere), denied.Counted(0))
	expectHeader(t, b.ask(alice, mms.MboxStoreReq, somewhere), mms.StoreStatus.Of(mms.StorePermanentServiceDenied))
	expectHeader(t, b.ask(alice, mms.MboxUploadReq), mms.StoreStatus.Of(mms.StorePermanentServiceDenied))
	expectHeader(t, b.ask(alice, mms.SendReq, mms.To.Of(bob), mms.ReplyCharging.Of(mms.ChargingRequested)),
		mms.ResponseStatus.Of(mms.ResponsePermanentReplyChargingNotSupported))
}

func TestAFullStoreRefusesASubmission(t *testing.T) {
	b, content := newBench(t, Options{}), payload.Of(wsp.NewPart(wsp.Type("image/png"), "a.png", make([]byte, MaxStored/16)))
	b.mu.Lock()
	defer b.mu.Unlock()
	submit := func() *mms.PDU {
		return b.act(b.accountAt(alice), mms.New(mms.SendReq, "T1", mms.V13, mms.To.Of(bob)), &content)
	}
	for range 16 {
		expectHeader(t, submit(), mms.ResponseStatus.Of(mms.ResponseOK))
	}
	expectHeader(t, submit(), mms.ResponseStatus.Of(mms.ResponseTransientFailure))
}

func TestAnMMThatTheMSCFBarsIsNeitherForwardedNorStored(t *testing.T) {
	b := newBench(t, Options{MMBox: true})
	token := b.waiting(b.ask(alice, mms.SendReq, mms.To.Of(bob)), bob)
	b.mu.Lock()
	b.deliveries[token].barred = &refusal{barred: true}
	b.mu.Unlock()
	location := mms.ContentLocation.Of(token)
	expectHeader(t, b.ask(bob, mms.MboxStoreReq, location), mms.StoreStatus.Of(mms.StorePermanentServiceDenied))
	expectHeader(t, b.ask(bob, mms.ForwardReq, location, mms.To.Of(carol)), mms.ResponseStatus.Of(mms.ResponsePermanentServiceDenied))
}

func TestAnMMWithATakenIDNeitherDisplacesNorEndsTheFirst(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := newBench(t, Options{})
		id, _ := mms.MessageID.Get(b.ask(alice, mms.SendReq, mms.To.Of(bob)))
		headers := mms.New(mms.SendReq, "", mms.V12, mms.MessageID.Of(id), mms.From.Of(mms.SenderAddress(carol)), mms.Expiry.Of(mms.After(time.Second)))
		b.Deliver(profile.Identities(bob)[0], interwork.MM{Headers: headers, Content: media.Text("Mine")})
		<-time.After(time.Minute)
		b.mu.Lock()
		defer b.mu.Unlock()
		if m := b.messages[id]; m == nil || m.sender != alice {
			t.Errorf("the id leads to %+v", m)
		}
	})
}

func TestAnUnansweredForwardIsHeldOnlyUntilItsMMExpires(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := newBench(t, Options{})
		b.config.MM4 = &MM4{
			Domain: "mms.example", PeerDomain: "peer.example",
			IsForeign: func(address string) bool { return strings.HasSuffix(address, "@peer.example") },
			Send:      func(context.Context, trace.Envelope, []byte) error { return nil },
		}
		heldAfter := func(wait time.Duration) int {
			<-time.After(wait)
			b.mu.Lock()
			defer b.mu.Unlock()
			return len(b.routed)
		}
		b.ask(alice, mms.SendReq, mms.To.Of("dave@peer.example"), mms.Expiry.Of(mms.After(time.Hour)))
		if before, after := heldAfter(time.Hour), heldAfter(time.Hour); before != 1 || after != 0 {
			t.Errorf("%d transactions are held at the expiry and %d an hour later, want 1 and 0", before, after)
		}
	})
}
