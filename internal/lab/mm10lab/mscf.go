package mm10lab

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"time"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/transport/diameternet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/diameter"
)

// DialMSCF opens a connection to the MSCF under test, on which nothing has been said.
func (l *Peers) DialMSCF(ctx context.Context) (*diameternet.Conn, error) {
	l.letGo(ctx)
	return l.Node.Dial(ctx, l.besideMSCF(), l.Resolve(l.Profile.MSCFAddress()))
}

// ConnectMSCF returns the connection to the MSCF under test, and opens one if there is none.
func (l *Peers) ConnectMSCF(ctx context.Context) (*diameternet.Conn, error) {
	l.letGo(ctx)
	return l.Node.Connect(ctx, l.besideMSCF(), l.Resolve(l.Profile.MSCFAddress()))
}

// letGo gives the MSCF time to notice that a connection has ended. Until it has, it refuses another from the same peer.
func (l *Peers) letGo(ctx context.Context) {
	l.mu.Lock()
	ended := l.ended
	l.mu.Unlock()
	link.Pause(ctx, time.Until(ended.Add(l.Profile.Timeouts.Quiet()/4)))
}

// besideMSCF returns the address to connect from: the one that names gives our Origin-Host, or else any.
func (l *Peers) besideMSCF() netip.Addr {
	if ip, named := l.Profile.Lookup(l.Node.Host); named {
		return ip
	}
	return netip.IPv4Unspecified()
}

// probeMSCF takes any bytes for a sign of life, but not a refusal to talk to us.
func (l *Peers) probeMSCF(ctx context.Context) error {
	p, before := l.Profile, l.TimesHeard()
	try := func(f func(context.Context) error) error {
		ctx, cancel := context.WithTimeout(ctx, p.Timeouts.Answer())
		defer cancel()
		return f(ctx)
	}
	var conn *diameternet.Conn
	err := try(func(ctx context.Context) (err error) { conn, err = l.ConnectMSCF(ctx); return err })
	if errors.Is(err, diameternet.ErrNoCEA) {
		if l.TimesHeard() > before {
			return nil
		}
		if try(func(ctx context.Context) (err error) { conn, err = l.DialMSCF(ctx); return err }) == nil {
			defer conn.Close()
		}
	}
	for _, command := range []uint32{diameter.DeviceWatchdog, diameternet.UnknownCommand} {
		if conn == nil {
			break
		}
		if l.TimesHeard() == before && try(func(ctx context.Context) error { _, err := conn.Call(ctx, conn.NewRequest(command)); return err }) != nil && err == nil {
			err = fmt.Errorf("no answer to a DWR within %s", p.Timeouts.Answer())
		}
		if l.TimesHeard() > before {
			return nil
		}
	}
	return fmt.Errorf("the MSCF at %s cannot be reached: %w", p.MSCFAddress(), err)
}

// Probe asks an MSCF, which has no other interface.
func (l *Peers) Probe(ctx context.Context) (asked bool, err error) {
	if l.Profile.Role != catalog.MSCF {
		return false, nil
	}
	return true, l.probeMSCF(ctx)
}
