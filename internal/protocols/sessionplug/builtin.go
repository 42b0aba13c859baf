package sessionplug

import (
	"cmp"
	"slices"

	"github.com/mmspec/mmspec/internal/lab/builtin"
	"github.com/mmspec/mmspec/internal/lab/sessionlab"
	"github.com/mmspec/mmspec/internal/protocols/pushplug"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/transport/msrpnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/msrprelay"
	"github.com/mmspec/mmspec/simulators/pushreceiver"
	"github.com/mmspec/mmspec/simulators/pushsender"
	"github.com/mmspec/mmspec/simulators/pushsession"
)

func builtinPart() builtin.Part { return builtin.Part{Start: start} }

// start gives a push agent session mode, if the SUT has it.
func start(s *builtin.SUT) error {
	switch {
	case !s.Does(catalog.MSRP):
	case s.Profile.Role == catalog.PushSender:
		return sendInSessions(s, &pushplug.AgentsOf(s).Sender)
	case s.Profile.Role == catalog.PushReceiver:
		return receiveInSessions(s, &pushplug.AgentsOf(s).Receiver.Features)
	}
	return nil
}

// maxPush is the a=max-size of the built-in receiver.
const maxPush = 1 << 32

type closer func()

func (c closer) Close() error {
	c()
	return nil
}

// startMedia opens the SUT's MSRP endpoint, and beside it a relay if it uses one.
func startMedia(s *builtin.SUT) (media pushsession.Media, err error) {
	p := s.Profile
	settings := func(name string) msrpnet.Config {
		config := sessionlab.Settings(s.Site, p.SUT.SIP.Host, s.Does(catalog.SecureUserPlane), name)
		config.Security = s.Security
		config.Security.Names = slices.Concat(s.Security.Names, p.SUTHosts())
		return config
	}
	own := settings("sut media")
	if s.Does(catalog.MSRPRelay) {
		relay, err := msrprelay.Start(settings("sut relay"), "push", s.IDs.For("sut relay login").Token())
		if err != nil {
			return media, err
		}
		s.Tasks.Own(closer(relay.Close))
		account := relay.Account()
		media.Relay = &account
	}
	own.Edge = s.Edge
	if media.Endpoint, err = msrpnet.Listen(own); err == nil {
		s.Tasks.Own(closer(media.Close))
	}
	return media, err
}

func sendInSessions(s *builtin.SUT, config *pushsender.Config) (err error) {
	m := s.Settings.MSRP
	config.Modes = append(config.Modes, hook.Session)
	config.Sessions.Style = pushsession.Style{Plain: m.Plain, Wrapped: m.Wrapped, Chunk: m.Chunk, Window: m.Window, Unsized: m.Unsized}
	config.Sessions.Media, err = startMedia(s)
	return err
}

func receiveInSessions(s *builtin.SUT, features *pushreceiver.Features) (err error) {
	m := s.Settings.MSRP
	features.Methods = append(features.Methods, sip.INVITE)
	features.Sessions.Terms = pushsession.Terms{
		Manner: pushsession.Manner{MinInterval: m.MinInterval}, MaxSize: cmp.Or(m.MaxSize, maxPush),
		Inbox: func(int) msrpnet.Inbox { return msrpnet.Inbox{ReportEach: m.ReportEach} },
	}
	features.Sessions.Media, err = startMedia(s)
	return err
}
