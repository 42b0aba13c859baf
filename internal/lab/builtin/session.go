package builtin

import (
	"cmp"
	"slices"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/transport/msrpnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/msrprelay"
	"github.com/mmspec/mmspec/simulators/pushreceiver"
	"github.com/mmspec/mmspec/simulators/pushsender"
	"github.com/mmspec/mmspec/simulators/pushsession"
)

// maxPush is the a=max-size of the built-in receiver.
const maxPush = 1 << 32

type closer func()

func (c closer) Close() error {
	c()
	return nil
}

// startMedia opens the SUT's MSRP endpoint, and beside it a relay if it uses one.
func (s *SUT) startMedia() (media pushsession.Media, err error) {
	p := s.site.Profile
	settings := func(name string) msrpnet.Config {
		config := s.site.MSRP(p.SUT.SIP.Host, s.does(catalog.SecureUserPlane), name)
		config.Security = s.security
		config.Security.Names = slices.Concat(s.security.Names, p.SUTHosts())
		return config
	}
	own := settings("sut media")
	if s.does(catalog.MSRPRelay) {
		relay, err := msrprelay.Start(settings("sut relay"), "push", s.site.IDs.For("sut relay login").Token())
		if err != nil {
			return media, err
		}
		s.tasks.Own(closer(relay.Close))
		account := relay.Account()
		media.Relay = &account
	}
	own.Edge = s.edge
	if media.Endpoint, err = msrpnet.Listen(own); err == nil {
		s.tasks.Own(closer(media.Close))
	}
	return media, err
}

// sendInSessions gives a sender session mode, if the SUT has it.
func (s *SUT) sendInSessions(config *pushsender.Config) (err error) {
	if !s.does(catalog.MSRP) {
		return nil
	}
	m := s.settings.MSRP
	config.Modes = append(config.Modes, hook.Session)
	config.Sessions.Style = pushsession.Style{Plain: m.Plain, Wrapped: m.Wrapped, Chunk: m.Chunk, Window: m.Window, Unsized: m.Unsized}
	config.Sessions.Media, err = s.startMedia()
	return err
}

// receiveInSessions gives a receiver session mode, if the SUT has it.
func (s *SUT) receiveInSessions(features *pushreceiver.Features) (err error) {
	if !s.does(catalog.MSRP) {
		return nil
	}
	m := s.settings.MSRP
	features.Methods = append(features.Methods, sip.INVITE)
	features.Sessions.Terms = pushsession.Terms{
		Manner: pushsession.Manner{MinInterval: m.MinInterval}, MaxSize: cmp.Or(m.MaxSize, maxPush),
		Inbox: func(int) msrpnet.Inbox { return msrpnet.Inbox{ReportEach: m.ReportEach} },
	}
	features.Sessions.Media, err = s.startMedia()
	return err
}
