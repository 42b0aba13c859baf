package sipnet

import (
	"bytes"
	"context"
	"errors"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// invitation sends one INVITE in virtual time, and loses the first of each message that starts as one of the given ones.
// It returns the outcome, and the method or status of all that crossed the callee's edge.
func invitation(t *testing.T, inviting func() Inviting, answer func(context.Context, *Request), lost ...string) (status int, crossed string, err error) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		virtual := network.NewVirtual()
		defer virtual.Close()
		var mu sync.Mutex
		lossy := func(p link.Packet) []link.Packet {
			mu.Lock()
			defer mu.Unlock()
			word := string(bytes.Fields(bytes.TrimPrefix(p.Data, []byte(sip.Version)))[0])
			if crossed += word + " "; slices.Contains(lost, word) {
				lost = slices.Delete(lost, slices.Index(lost, word), slices.Index(lost, word)+1)
				return nil
			}
			return []link.Packet{p}
		}
		var ends []*Endpoint
		for address, edge := range []link.Edge{nil, lossy} {
			local := netip.AddrPortFrom(netip.AddrFrom4([4]byte{10, 0, 0, byte(address + 1)}), 5060)
			e, problem := Listen(Config{Network: virtual, Listen: link.Addr{Transport: link.UDP, AddrPort: local}, IDs: ids.New(local.String()), Edge: edge})
			if problem != nil {
				t.Fatal(problem)
			}
			defer e.Close()
			e.Serve(answer)
			ends = append(ends, e)
		}
		var response *sip.Message
		request := ends[0].NewRequest(sip.INVITE, ends[1].URI(), ends[0].URI(), ends[1].URI())
		if response, err = ends[0].Invite(t.Context(), request, ends[1].Addr(), inviting()); err == nil {
			status = response.Status
		}
		<-time.After(2 * time.Minute)
	})
	return status, strings.TrimSpace(crossed), err
}

func plain() Inviting { return Inviting{} }

func TestARefusalSurvivesTheLossOfEachMessage(t *testing.T) {
	status, crossed, err := invitation(t, plain, func(_ context.Context, r *Request) { r.Answer(486) }, "INVITE", "ACK")
	if want := "INVITE INVITE 486 ACK 486 ACK"; status != 486 || err != nil || crossed != want {
		t.Errorf("got %d, %v after %s; want %s", status, err, crossed, want)
	}
}

func TestAnUnheardInviteFollowsTimersAAndB(t *testing.T) {
	_, crossed, err := invitation(t, plain, nil, slices.Repeat([]string{"INVITE"}, 20)...)
	if !errors.Is(err, context.DeadlineExceeded) || strings.Count(crossed, "INVITE") != 7 {
		t.Errorf("got %v after %s", err, crossed)
	}
}

func TestCancelWaitsForAProvisionalResponse(t *testing.T) {
	withdrawn := func() Inviting {
		cancel := make(chan struct{})
		close(cancel)
		return Inviting{Cancel: cancel}
	}
	status, crossed, err := invitation(t, withdrawn, func(_ context.Context, r *Request) {
		<-r.Cancelled()
		r.Answer(487)
	})
	if want := "INVITE 100 CANCEL 200 487 ACK"; status != 487 || err != nil || crossed != want {
		t.Errorf("got %d, %v after %s; want %s", status, err, crossed, want)
	}
}

func TestA200IsRepeatedUntilItsTimeIsUp(t *testing.T) {
	var outcome error
	repeats := 0
	counting := func() Inviting { return Inviting{Heard: func(context.Context, *sip.Message) { repeats++ }} }
	status, _, err := invitation(t, counting, func(ctx context.Context, r *Request) { outcome = r.Accept(ctx, r.Reply(200)) })
	if status != 200 || err != nil || !errors.Is(outcome, ErrNoACK) || repeats != 10 {
		t.Errorf("got %d, %v; the callee got %v after %d repeats", status, err, outcome, repeats)
	}
}

func TestADialogFollowsAStrictRouter(t *testing.T) {
	invite := &sip.Message{Method: sip.INVITE, URI: "sip:bob@example.com"}
	response := &sip.Message{Status: 200}
	response.Add("Contact", "<sip:bob@10.0.0.3>")
	response.Add("Record-Route", "<sip:far;lr>, <sip:near>")
	if bye := Caller(invite, response).NewRequest(sip.BYE); bye.URI != "sip:near" || strings.Join(bye.List("Route"), "") != "<sip:far;lr><sip:bob@10.0.0.3>" {
		t.Errorf("got %s", bye.Bytes())
	}
}
