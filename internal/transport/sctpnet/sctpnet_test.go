package sctpnet

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net"
	"net/netip"
	"os"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/goleak"

	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/sctp"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func serverAddress() netip.AddrPort { return netip.MustParseAddrPort("10.0.0.1:3868") }
func clientAddress() netip.Addr     { return netip.MustParseAddr("10.0.0.2") }

// virtually runs a test in a bubble, which fails it if a goroutine is left.
func virtually(t *testing.T, test func(*testing.T, Config)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		v := network.NewVirtual()
		t.Cleanup(v.Close)
		test(t, Config{Network: v, PPID: Diameter})
	})
}

func listen(tb testing.TB, c Config, at netip.AddrPort) net.Listener {
	tb.Helper()
	l, err := c.Listen(at)
	must(tb, err)
	tb.Cleanup(func() { l.Close() })
	return l
}

func connect(tb testing.TB, c Config, from netip.Addr, l net.Listener) (client, server *Conn) {
	tb.Helper()
	dialled, err := c.Dial(tb.Context(), from, network.AddrPort(l.Addr()))
	must(tb, err)
	tb.Cleanup(func() { dialled.Close() })
	accepted, err := l.Accept()
	must(tb, err)
	tb.Cleanup(func() { accepted.Close() })
	for _, conn := range []net.Conn{dialled, accepted} {
		must(tb, conn.SetDeadline(time.Now().Add(time.Minute)))
	}
	return dialled.(*Conn), accepted.(*Conn)
}

func pass(tb testing.TB, from, to *Conn, sent Message) {
	tb.Helper()
	must(tb, from.WriteMessage(sent))
	got, err := to.ReadMessage()
	must(tb, err)
	if !bytes.Equal(got.Data, sent.Data) || got.PPID != sent.PPID || got.Stream != sent.Stream {
		tb.Fatalf("got %d bytes with PPID %d on stream %d; want %d, %d and %d",
			len(got.Data), got.PPID, got.Stream, len(sent.Data), sent.PPID, sent.Stream)
	}
}

func converse(t *testing.T, client, server *Conn) {
	t.Helper()
	pass(t, client, server, Message{[]byte("request"), Diameter, 0})
	pass(t, server, client, Message{bytes.Repeat([]byte("0123456"), 10000), 47, 3})
	if server.RemoteAddr().String() != client.LocalAddr().String() {
		t.Errorf("the client is at %s, and the server sees %s", client.LocalAddr(), server.RemoteAddr())
	}
	for _, word := range []string{"last", "words"} {
		_, err := client.Write([]byte(word))
		must(t, err)
	}
	client.Close()
	rest, err := io.ReadAll(server)
	if string(rest) != "lastwords" || err != nil {
		t.Errorf("before the shutdown came %q, and %v", rest, err)
	}
}

func TestVirtualNetwork(t *testing.T) {
	virtually(t, func(t *testing.T, c Config) {
		t.Helper()
		l := listen(t, c, serverAddress())
		client, server := connect(t, c, clientAddress(), l)
		second, secondServer := connect(t, c, clientAddress(), l)
		l.Close()
		converse(t, client, server)
		pass(t, second, secondServer, Message{make([]byte, MaxMessage), Diameter, 0})
		if server.Checksum() != sctp.CRC32c {
			t.Errorf("the checksum is %q", server.Checksum())
		}
		if _, err := second.Write(make([]byte, MaxMessage+1)); err == nil {
			t.Error("a message over the limit was taken")
		}
		if _, err := c.Dial(t.Context(), clientAddress(), serverAddress()); !errors.Is(err, syscall.ECONNREFUSED) {
			t.Errorf("dialling a closed listener gives %v", err)
		}
	})
}

func TestRealCarriers(t *testing.T) {
	for _, host := range []string{"127.0.0.1", "::1"} {
		for _, carrier := range []Carrier{Kernel, Raw, UDP} {
			t.Run(string(carrier)+" "+host, func(t *testing.T) {
				local := netip.MustParseAddr(host)
				free, err := network.Real{}.ListenPacket(netip.AddrPortFrom(local, 0))
				if err != nil {
					t.Skip(err)
				}
				c := Config{Network: network.Real{}, Carrier: carrier, PPID: Diameter, UDPPort: free.Local().Port()}
				free.Close()
				if _, err := c.choose(local); err != nil {
					t.Skip(err)
				}
				client, server := connect(t, c, local, listen(t, c, netip.AddrPortFrom(local, 0)))
				converse(t, client, server)
			})
		}
	}
}

func TestOtherChecksumsAreToldAndLetIn(t *testing.T) {
	for _, kind := range []sctp.Checksum{sctp.Adler32, sctp.Zero} {
		virtually(t, func(t *testing.T, c Config) {
			t.Helper()
			broken := c
			broken.Checksum = kind
			client, server := connect(t, broken, clientAddress(), listen(t, c, serverAddress()))
			converse(t, client, server)
			if server.Checksum() != kind || client.Checksum() != sctp.CRC32c {
				t.Errorf("the server saw %q and the client %q; want %q and CRC-32c", server.Checksum(), client.Checksum(), kind)
			}
		})
	}
}

func TestDamagedPacketsAreToldAndDropped(t *testing.T) {
	virtually(t, func(t *testing.T, c Config) {
		t.Helper()
		var told atomic.Bool
		broken := c
		broken.Checksum = sctp.Wrong
		c.BadChecksum = func(_ netip.AddrPort, kind sctp.Checksum) { told.Store(kind == sctp.Wrong) }
		listen(t, broken, serverAddress())
		_, err := c.Dial(t.Context(), clientAddress(), serverAddress())
		if !errors.Is(err, context.DeadlineExceeded) || !strings.Contains(err.Error(), "wrong checksum") || !told.Load() {
			t.Errorf("the error is %v; told: %v", err, told.Load())
		}
	})
}

func TestEnds(t *testing.T) {
	virtually(t, func(t *testing.T, c Config) {
		t.Helper()
		l := listen(t, c, serverAddress())
		client, server := connect(t, c, clientAddress(), l)
		if _, err := client.ReadMessage(); !errors.Is(err, os.ErrDeadlineExceeded) {
			t.Errorf("silence gives %v", err)
		}
		must(t, server.SetDeadline(time.Time{}))
		must(t, client.Abort())
		if _, err := server.ReadMessage(); !errors.Is(err, syscall.ECONNRESET) {
			t.Errorf("an abort gives %v", err)
		}
		if _, err := server.Write([]byte("late")); err == nil {
			t.Error("a write after the abort succeeded")
		}

		client, server = connect(t, c, clientAddress(), l)
		start := time.Now()
		go server.Close()
		go client.Close()
		client.Close()
		server.Close()
		if took := time.Since(start); took >= shutdownTimeout {
			t.Errorf("closing both ends at once took %s", took)
		}

		client, _ = connect(t, c, clientAddress(), l)
		c.Network.(*network.Virtual).Close()
		client.Close() // returns although the peer is gone
	})
}

func TestMissingCarrierNamesTheOthers(t *testing.T) {
	virtually(t, func(t *testing.T, c Config) {
		t.Helper()
		c.Carrier = Kernel
		_, err := c.Listen(serverAddress())
		if !errors.Is(err, ErrUnavailable) || !strings.Contains(err.Error(), `use carrier "udp"`) {
			t.Errorf("the error is %v", err)
		}
	})
}

func BenchmarkAssociation(b *testing.B) {
	for b.Loop() {
		synctest.Test(new(testing.T), func(*testing.T) {
			v := network.NewVirtual()
			defer v.Close()
			c := Config{Network: v}
			l, err := c.Listen(serverAddress())
			must(b, err)
			defer l.Close()
			client, err := c.Dial(context.Background(), clientAddress(), serverAddress())
			must(b, err)
			defer client.Close()
			server, err := l.Accept()
			must(b, err)
			defer server.Close()
			pass(b, client.(*Conn), server.(*Conn), Message{Data: []byte("request")})
		})
	}
}
