package sipnet

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// pair runs a test in virtual time, with a client and a server that answers 200 and counts its requests.
func pair(t *testing.T, edge link.Edge, test func(client, server *Endpoint, handled *atomic.Int32)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		virtual := network.NewVirtual()
		defer virtual.Close()
		var handled atomic.Int32
		listen := func(address string, edge link.Edge) *Endpoint {
			e, err := Listen(Config{Network: virtual, Listen: link.Addr{Transport: link.UDP, AddrPort: netip.MustParseAddrPort(address)}, IDs: ids.New(address), Edge: edge})
			if err != nil {
				t.Fatal(err)
			}
			e.Serve(func(_ context.Context, r *Request) {
				handled.Add(1)
				r.Answer(200)
			})
			return e
		}
		client, server := listen("10.0.0.1:5060", nil), listen("10.0.0.2:5060", edge)
		defer client.Close()
		defer server.Close()
		test(client, server, &handled)
	})
}

func send(client, server *Endpoint, size int) (*sip.Message, error) {
	request := client.NewRequest(sip.MESSAGE, server.URI(), client.URI(), server.URI())
	request.SetBody("text/plain", make([]byte, size))
	return client.Do(context.Background(), request, server.Addr())
}

func TestAnUnansweredRequestFollowsTimersEAndF(t *testing.T) {
	arrivals := make(chan time.Time, 20)
	deaf := func(link.Packet) []link.Packet { arrivals <- time.Now(); return nil }
	pair(t, deaf, func(client, server *Endpoint, _ *atomic.Int32) {
		start := time.Now()
		_, err := send(client, server, 1)
		var times []string
		for len(arrivals) > 0 {
			times = append(times, fmt.Sprintf("%.1f", (<-arrivals).Sub(start).Seconds()))
		}
		got, want := strings.Join(times, " "), "0.0 0.5 1.5 3.5 7.5 11.5 15.5 19.5 23.5 27.5 31.5"
		if !errors.Is(err, context.DeadlineExceeded) || time.Since(start) != 32*time.Second || got != want {
			t.Errorf("%v after %s, with sends at %s", err, time.Since(start), got)
		}
	})
}

func TestALostResponseIsSentAgainWithoutActingTwice(t *testing.T) {
	var lost atomic.Bool
	lossy := func(p link.Packet) []link.Packet {
		if !p.Inbound && !lost.Swap(true) {
			return nil
		}
		return []link.Packet{p}
	}
	pair(t, lossy, func(client, server *Endpoint, handled *atomic.Int32) {
		if response, err := send(client, server, 1); err != nil || response.Status != 200 || handled.Load() != 1 {
			t.Errorf("%v, %v, handled %d times", response, err, handled.Load())
		}
	})
}

func TestALargeRequestLeavesUDP(t *testing.T) {
	pair(t, nil, func(client, server *Endpoint, _ *atomic.Int32) {
		for size, want := range map[int]string{900: "UDP", 1300: "TCP"} {
			if response, err := send(client, server, size); err != nil || response.TopVia().Transport != want {
				t.Errorf("a body of %d bytes: %v, %v; want %s", size, response, err, want)
			}
		}
	})
}

func TestResponsesGoToTheHostThatAsked(t *testing.T) {
	source := link.Addr{Transport: link.UDP, AddrPort: netip.MustParseAddrPort("10.0.0.1:40000")}
	for via, want := range map[string]string{
		"SIP/2.0/UDP 192.0.2.1:5070;maddr=192.0.2.2": "10.0.0.1:5070",
		"SIP/2.0/UDP other.example":                  "10.0.0.1:5060",
		"SIP/2.0/UDP 192.0.2.1;rport":                "10.0.0.1:40000",
		"nonsense":                                   "10.0.0.1:40000",
	} {
		request := &sip.Message{Method: sip.OPTIONS}
		request.Add("Via", via)
		if got := noteSource(request, source).String(); got != want {
			t.Errorf("%s: %s, want %s", via, got, want)
		}
	}
}
