package msrpnet_test

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"net/netip"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/support/pki"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/msrptrace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/msrpnet"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/simulators/msrprelay"
)

// A bench is a virtual network. It keeps what arrives at its receiver.
type bench struct {
	*testing.T
	network   *network.Virtual
	transport string
	delivered chan msrpnet.Delivery

	mu    sync.Mutex
	heard []trace.Record
}

func onBench(t *testing.T, transport string, test func(*bench)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		b := &bench{T: t, transport: transport, delivered: make(chan msrpnet.Delivery, 8)}
		b.network = network.NewVirtual()
		t.Cleanup(b.network.Close)
		test(b)
	})
}

func (b *bench) must(err error) {
	if b.Helper(); err != nil {
		b.Fatal(err)
	}
}

func (b *bench) config(host string) msrpnet.Config {
	certificate, err := pki.SelfSigned(host)
	b.must(err)
	return msrpnet.Config{
		Network: b.network, Listen: link.Addr{Transport: b.transport, AddrPort: netip.MustParseAddrPort(host + ":2855")},
		IDs: ids.New(host), Security: network.Security{Certificate: certificate, Trusting: true},
		Resolve: func(u msrp.URI) (link.Addr, error) {
			return link.Addr{AddrPort: netip.AddrPortFrom(netip.MustParseAddr(u.Host), uint16(u.Port))}, nil
		},
	}
}

func (b *bench) tap(event link.Event) {
	if r := (trace.Record{Protocol: event.Protocol, Data: event.Data, Gap: event.Gap, Note: event.Note, At: time.Now()}); event.Inbound && event.Kind == trace.Message {
		r.Reading = msrptrace.Format().Read(&r)
		b.mu.Lock()
		defer b.mu.Unlock()
		b.heard = append(b.heard, r)
	}
}

func (b *bench) session(host string, inbox msrpnet.Inbox, tap link.Tap) *msrpnet.Session {
	config := b.config(host)
	config.Tap = tap
	e, err := msrpnet.Listen(config)
	b.must(err)
	b.Cleanup(e.Close)
	return e.NewSession(inbox)
}

func (b *bench) pair(inbox msrpnet.Inbox) (sender, receiver *msrpnet.Session) {
	inbox.Deliver = func(d msrpnet.Delivery) { b.delivered <- d }
	return b.session("10.0.0.1", msrpnet.Inbox{}, nil), b.session("10.0.0.2", inbox, b.tap)
}

func (b *bench) expect(content []byte) {
	if d := <-b.delivered; d.SHA256 != sha256.Sum256(content) || d.Size != int64(len(content)) || d.Content != nil && !bytes.Equal(d.Content, content) {
		b.Errorf("got %d bytes that are not the %d sent", d.Size, len(content))
	}
}

func message(content []byte, chunk int) msrpnet.Message {
	return msrpnet.Message{
		Type: "application/octet-stream", Content: bytes.NewReader(content), Size: int64(len(content)), Chunk: chunk,
		Headers: []mime.Header{{Name: "Success-Report", Value: "yes"}},
	}
}

func TestContentArrivesInAnyChunksAndOverARelay(t *testing.T) {
	for name, c := range map[string]struct {
		transport, relayed string
		size, chunk        int
	}{
		"empty": {link.TCP, "", 0, 0}, "byte by byte": {link.TCP, "", 40, 1}, "over TLS": {link.TLS, "", 5000, 0},
		"sender's relay": {link.TCP, "sender", 200_000, 150_000}, "receiver's relay": {link.TLS, "receiver", 5000, 0},
	} {
		t.Run(name, func(t *testing.T) {
			onBench(t, c.transport, func(b *bench) {
				sender, receiver := b.pair(msrpnet.Inbox{ReportEach: c.chunk == 1})
				if client := map[string]*msrpnet.Session{"sender": sender, "receiver": receiver}[c.relayed]; client != nil {
					relay, err := msrprelay.Start(b.config("10.0.0.3"), "me", "secret")
					b.must(err)
					b.Cleanup(relay.Close)
					wrong := relay.Account()
					if wrong.Password = "guess"; client.Use(b.Context(), wrong) == nil {
						b.Error("the relay takes a wrong password")
					}
					b.must(client.Use(b.Context(), relay.Account()))
				}
				content := ids.New("content").Bytes(c.size)
				b.must(sender.Connect(b.Context(), receiver.Path()))
				b.must(sender.Send(b.Context(), message(content, c.chunk)))
				b.expect(content)
			})
		})
	}
}

func TestATraceStandsForALargeChunkByItsChecksum(t *testing.T) {
	onBench(t, link.TCP, func(b *bench) {
		sender, receiver := b.pair(msrpnet.Inbox{})
		content := ids.New("content").Bytes(msrpnet.MaxRecorded + 1<<20)
		b.must(sender.Connect(b.Context(), receiver.Path()))
		b.must(sender.Send(b.Context(), message(content, len(content))))
		b.expect(content)
		if f := msrptrace.Of(&b.heard[0]); f.Gap.Size != 1<<20 || msrp.GapOf(f.Body).Then(f.Gap) != msrp.GapOf(content) || len(f.Lint()) > 0 {
			b.Errorf("%d bytes and %+v, with %v", len(f.Body), f.Gap, f.Lint())
		}
	})
}

func TestASenderChoosesAnotherIDThanItsContentHolds(t *testing.T) {
	onBench(t, link.TCP, func(b *bench) {
		sender, receiver := b.pair(msrpnet.Inbox{})
		var content []byte
		for twin := ids.New("10.0.0.1"); len(content) < 500; {
			content = append(content, "\r\n-------"+twin.Token()+"$\r\n"...)
		}
		b.must(sender.Connect(b.Context(), receiver.Path()))
		b.must(sender.Send(b.Context(), message(content, 0)))
		b.expect(content)
	})
}

func TestMessagesMayBeInterleavedDisorderedAndAborted(t *testing.T) {
	onBench(t, link.TCP, func(b *bench) {
		sender, receiver := b.pair(msrpnet.Inbox{})
		b.must(sender.Connect(b.Context(), receiver.Path()))
		var frames []*msrp.Frame
		for _, text := range []string{"abcd", "wxyz", "1234"} {
			for f, err := range sender.Chunks(message([]byte(text), 2)) {
				b.must(err)
				frames = append(frames, f)
			}
		}
		frames[5].Flag = msrp.Aborted
		for _, i := range []int{0, 3, 4, 5, 2, 1} {
			b.must(sender.Post(b.Context(), frames[i]))
		}
		b.expect([]byte("wxyz"))
		b.expect([]byte("abcd"))
	})
}

func TestFailuresReachTheSender(t *testing.T) {
	for status, inbox := range map[int]msrpnet.Inbox{413: {Admit: func(*msrp.Frame, int64) int { return 413 }}, 415: {Fail: 415}, 481: {}} {
		onBench(t, link.TCP, func(b *bench) {
			sender, receiver := b.pair(inbox)
			if b.must(sender.Connect(b.Context(), receiver.Path())); status == 481 {
				receiver.Close()
			}
			if err := sender.Send(b.Context(), message(make([]byte, 9000), 0)); !errors.Is(err, msrpnet.RefusalError{Status: status}) {
				b.Errorf("got %v, want %d", err, status)
			}
		})
	}
}

func TestAFrameThatStallsIsRecordedAtTheDeadline(t *testing.T) {
	onBench(t, link.TCP, func(b *bench) {
		sender, receiver := b.pair(msrpnet.Inbox{})
		b.must(sender.Connect(b.Context(), receiver.Path()))
		start := time.Now()
		for f, err := range sender.Chunks(message([]byte("hello"), 0)) {
			b.must(err)
			f.Flag = 0
			b.must(sender.Post(context.Background(), f))
		}
		<-time.After(time.Minute)
		b.mu.Lock()
		defer b.mu.Unlock()
		missing := func(p fault.Problem) bool { return p.Kind == fault.Missing }
		if len(b.heard) != 1 || b.heard[0].At.Sub(start).Truncate(time.Second) != 30*time.Second || !slices.ContainsFunc(msrptrace.Of(&b.heard[0]).Lint(), missing) {
			b.Errorf("got %+v", b.heard)
		}
	})
}
