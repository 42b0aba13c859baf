package lab

import (
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/simulators/ua"
)

// Invalid is the actor whose identity is known not to be a subscriber's.
const Invalid = "Mallory"

// IsForeign reports whether an actor's name is that of another operator's subscriber, or of someone on the Internet.
func IsForeign(name string) bool { return name == "Erin" || name == "Frank" || IsOnInternet(name) }

// An Actor is a user under the name that a scenario calls it by.
type Actor struct {
	Name  string
	User  profile.User
	Agent *ua.Agent // nil if the user's UA is under test, or the user is foreign
}

// IsForeign reports whether the actor is another operator's subscriber, or on the Internet.
func (a *Actor) IsForeign() bool { return IsForeign(a.Name) }

// IsOnInternet reports whether an actor's name is that of someone who has only Internet mail.
func IsOnInternet(name string) bool { return name == "Grace" || name == "Heidi" }

// IsOnInternet reports whether the actor has only Internet mail.
func (a *Actor) IsOnInternet() bool { return IsOnInternet(a.Name) }

// lacksPeerFor says which peer the profile lacks for the actors, or returns nil.
func (l *Lab) lacksPeerFor(names []string) error {
	for _, name := range names {
		switch {
		case l.Profile.Role != catalog.Relay || !IsForeign(name):
		case IsOnInternet(name) && !l.Profile.Peers.Internet.SMTP.IsSet():
			return &LackError{"the profile lacks peers.internet"}
		case !IsOnInternet(name) && !l.Profile.Peers.Foreign.SMTP.IsSet():
			return &LackError{"the profile lacks peers.foreign"}
		}
	}
	return nil
}

func (l *Lab) guest(name string) profile.User {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.guests++; IsOnInternet(name) {
		return l.Profile.InternetUser(l.guests - 1)
	}
	return l.Profile.ForeignUser(l.guests - 1)
}
