package steps

import (
	"testing"

	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
)

// A scene is a world with Alice and Bob, and no SUT.
type scene struct {
	t       *testing.T
	library *Library
	world   *World
}

func newScene(t *testing.T, l *Library, parts ...judge.Part) scene {
	t.Helper()
	book, err := judge.NewBook(&catalog.Catalog{}, parts...)
	if err != nil {
		t.Fatal(err)
	}
	session := &lab.Session{Lab: &lab.Lab{}, Trace: trace.NewLog(), Actors: []*lab.Actor{{Name: "Alice"}, {Name: "Bob"}}}
	session.Profile = &profile.Profile{Role: catalog.Relay}
	return scene{t, l, NewWorld(session, book.Judge(session.Profile, nil, session.Trace))}
}

func (s scene) run(line string, requirements ...string) result {
	s.t.Helper()
	step, err := s.library.Bind(catalog.Relay, line, requirements)
	if err != nil {
		s.t.Fatal(err)
	}
	return step.Run(s.t.Context(), s.world)
}

// call is that of a step in the scene.
func (s scene) call() Call {
	s.world.adopt(s.library)
	return s.world.call(s.t.Context())
}
