package mm7lab

import (
	"net/url"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/mm7net"
	"github.com/mmspec/mmspec/simulators/relay"
	"github.com/mmspec/mmspec/simulators/vasp"
)

func across(role catalog.Role) catalog.Role {
	if role == catalog.VASP {
		return catalog.Relay
	}
	return catalog.VASP
}

// Login returns credentials of the profile with their scheme.
func Login(s lab.Site, login profile.Login) mm7net.Login {
	return mm7net.Login{Username: login.Username, Password: login.Password.Value, Digest: s.Profile.MM7.Digest}
}

// Listen opens the MM7 server of the relay or the VASP.
func Listen(s lab.Site, role catalog.Role, config httpnet.Config, tasks *link.Tasks) (*mm7net.Server, error) {
	p := s.Profile
	config.Network, config.Security.Mutual = s.Network, false
	listener, err := httpnet.Listen(config, tasks, s.Resolve(p.MM7URL(role).Address()))
	if err != nil {
		return nil, err
	}
	server := &mm7net.Server{HTTP: listener, Edition: p.MM7.Edition(), Realm: p.Domain, IDs: s.IDs.For("mm7 server " + string(role))}
	if login := p.MM7.LoginOf(across(role)); login.Username != "" {
		server.Logins = append(server.Logins, Login(s, login))
	}
	if role == catalog.Relay && p.MM7.Other.Username != "" {
		server.Logins = append(server.Logins, Login(s, p.MM7.Other.Login))
	}
	return server, nil
}

// Client returns the client with which the relay or the VASP calls the other. It reaches no other address.
func Client(s lab.Site, role catalog.Role, config httpnet.Config) mm7net.Client {
	p, target := s.Profile, s.Profile.MM7URL(across(role))
	config.Network, config.Security.Names = s.Network, []string{target.Host, p.Domain}
	return mm7net.Client{
		URL: target.String(), Login: Login(s, p.MM7.LoginOf(role)), IDs: s.IDs.For("mm7 client " + string(role)),
		HTTP: &httpnet.Client{
			Config: config, Local: s.From(p.MM7URL(role).Host),
			Resolve: func(*url.URL) (link.Addr, error) { return s.Resolve(target.Address()), nil },
		},
	}
}

// VASPIdentity returns how the profile's VASP names itself.
func VASPIdentity(s lab.Site) vasp.Identity {
	m := s.Profile.MM7
	return vasp.Identity{Edition: m.Edition(), VASPID: m.VASPID, VASID: m.VASID, Address: m.Address(), ServiceCode: m.ServiceCode}
}

// VASPAccounts returns the VASPs that the relay knows.
func VASPAccounts(s lab.Site) []relay.VASP {
	m := s.Profile.MM7
	accounts := []relay.VASP{{ID: m.VASPID, Username: m.Username, Address: m.Address()}}
	if m.Other.VASPID != "" {
		accounts = append(accounts, relay.VASP{ID: m.Other.VASPID, Username: m.Other.Username, Address: m.Other.VASPID + "@" + s.Profile.Domain})
	}
	return accounts
}
