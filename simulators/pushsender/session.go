package pushsender

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/msrpnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/pushsession"
)

// Sessions is how a sender pushes in session mode.
type Sessions struct {
	Media pushsession.Media
	Style pushsession.Style
}

// Invitation returns the agent and the invitation that start a push over the given media (7.3.2.1).
// The caller calls done when the push is over.
func (s *Sender) Invitation(push Push, sessions Sessions) (agent *pushsession.Agent, i pushsession.Invitation, done func(), err error) {
	contact := s.config.Endpoint.URI()
	contact.User = s.config.Account.Public.User
	agent = &pushsession.Agent{
		SIP: s.config.Endpoint, Calls: &s.calls, Media: sessions.Media, Tasks: s.config.Tasks, Contact: contact, Core: s.config.HSP, Login: s.client(push.Account),
	}
	i = pushsession.Invitation{Request: s.newRequest(sip.INVITE, push), Style: sessions.Style}
	switch push.Reports {
	case hook.SuccessReports:
		i.Style.Success = "yes"
	case hook.NoReports:
		i.Style.Failure = "no"
	}
	if push.Edit != nil {
		push.Edit(i.Request)
	}
	var opened []*os.File
	done = func() {
		for _, file := range opened {
			file.Close()
		}
	}
	for _, part := range push.Files {
		f := pushsession.File{
			Name: part.Name, Type: part.ContentType, Description: push.Description, Attachment: push.Attachment,
			Content: bytes.NewReader(part.Data), Size: int64(len(part.Data)),
		}
		if part.Path != "" {
			file, size, err := open(part.Path)
			if err != nil {
				done()
				return nil, i, nil, err
			}
			f.Content, f.Size, opened = file, size, append(opened, file)
		}
		i.Files = append(i.Files, f)
	}
	return agent, i, done, nil
}

// open takes only a file that was made to be pushed, so that a hook cannot be used to read any other.
func open(path string) (*os.File, int64, error) {
	info, err := os.Lstat(path)
	if err != nil {
		return nil, 0, err
	}
	if !info.Mode().IsRegular() || !strings.HasPrefix(filepath.Base(path), hook.FilePrefix) {
		return nil, 0, fmt.Errorf("%s is not a plain file whose name starts with %s", path, hook.FilePrefix)
	}
	file, err := os.Open(path)
	return file, info.Size(), err
}

// canRead says why a push's files cannot be sent, or returns nil.
func canRead(push Push) error {
	for _, part := range push.Files {
		if part.Path != "" {
			file, _, err := open(part.Path)
			if err != nil {
				return err
			}
			file.Close()
		}
	}
	return nil
}

// session carries out a push in session mode (7.3.2).
func (s *Sender) session(ctx context.Context, push Push) hook.Outcome {
	if s.config.Sessions.Media.Endpoint == nil {
		return hook.Undeliverable
	}
	agent, invitation, done, err := s.Invitation(push, s.config.Sessions)
	if err != nil {
		return hook.Undeliverable
	}
	defer done()
	cancel := make(chan struct{})
	s.mu.Lock()
	s.receiverOf(push.To).cancel, invitation.Cancel = cancel, cancel
	s.mu.Unlock()
	err = agent.Push(ctx, invitation)
	s.mu.Lock()
	s.receiverOf(push.To).cancel = nil
	s.mu.Unlock()
	var refused pushsession.RefusalError
	var failed msrpnet.RefusalError
	switch {
	case err == nil:
		return hook.Accepted
	case errors.As(err, &refused):
		return outcomeOf(refused.Status)
	case errors.As(err, &failed):
		return outcomeOf(failed.Status)
	case errors.Is(err, pushsession.ErrDeclined):
		return hook.Refused
	}
	return hook.Undeliverable
}

// Withdraw cancels the INVITE that is under way to a user (7.3.2.2).
func (s *Sender) Withdraw(user profile.User) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	r := s.receiverOf(user)
	if r.cancel == nil {
		return errors.New("no session with the user is being set up")
	}
	close(r.cancel)
	r.cancel = nil
	return nil
}
