package link_test

import (
	"context"
	"io"
	"net"
	"net/netip"
	"testing"
	"testing/synctest"

	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
)

func TestAConnectionPastTheLimitIsClosed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		virtual := network.NewVirtual()
		defer virtual.Close()
		address, tasks := netip.MustParseAddrPort("10.0.0.1:80"), link.NewTasks()
		defer tasks.Close()
		listener, err := virtual.Listen(address)
		if err != nil {
			t.Fatal(err)
		}
		tasks.Accept(listener, func(_ context.Context, conn net.Conn) { _, _ = io.Copy(conn, conn) })
		for n := 1; n <= link.MaxConnections+1; n++ {
			conn, err := virtual.Dial(t.Context(), netip.MustParseAddr("10.0.0.2"), address)
			if err != nil {
				t.Fatal(err)
			}
			_, _ = conn.Write([]byte{1})
			if _, err := conn.Read(make([]byte, 1)); (err == nil) != (n <= link.MaxConnections) {
				t.Fatalf("connection %d: %v", n, err)
			}
		}
	})
}
