package diameternet_test

import (
	"context"
	"net/netip"
	"testing"
	"testing/synctest"
	"time"

	"github.com/fiorix/go-diameter/v4/diam"
	"github.com/fiorix/go-diameter/v4/diam/avp"
	"github.com/fiorix/go-diameter/v4/diam/datatype"
	"github.com/fiorix/go-diameter/v4/diam/dict"

	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/transport/diameternet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/transport/sctpnet"
	"github.com/mmspec/mmspec/internal/wire/diameter"
)

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// The other end is go-diameter's reader, which answers the first watchdog request and no later one.
func TestAnIdleConnectionIsWatchedAndASilentPeerGivenUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		virtual := network.NewVirtual()
		defer virtual.Close()
		tasks, address := link.NewTasks(), link.Addr{Transport: link.TCP, AddrPort: netip.MustParseAddrPort("10.100.100.18:3868")}
		defer tasks.Close()
		node := diameternet.NewNode(diameternet.Config{
			SCTP: sctpnet.Config{Network: virtual}, Tasks: tasks, IDs: ids.New(""), Dictionary: diameter.Published(),
			Host: "mscf.mms.example", Realm: "mms.example", Patience: time.Second,
		})
		must(t, node.Listen(address))
		socket, err := virtual.Dial(context.Background(), netip.MustParseAddr("10.100.100.14"), address.AddrPort)
		must(t, err)
		defer socket.Close()
		start := time.Now()
		for _, due := range []time.Duration{30 * time.Second, time.Minute} {
			request, err := diam.ReadMessage(socket, dict.Default)
			must(t, err)
			host, err := request.FindAVP(avp.OriginHost, 0)
			must(t, err)
			if request.Header.CommandCode != diam.DeviceWatchdog || host.Data != datatype.DiameterIdentity("mscf.mms.example") || time.Since(start).Round(time.Second) != due {
				t.Fatalf("after %s: %s", time.Since(start), request)
			}
			if due < time.Minute {
				_, err = request.Answer(diam.Success).WriteTo(socket)
				must(t, err)
			}
		}
		if _, err := diam.ReadMessage(socket, dict.Default); err == nil || time.Since(start).Round(time.Second) != 90*time.Second || node.Current() != nil {
			t.Errorf("after %s: %v", time.Since(start), err)
		}
	})
}
