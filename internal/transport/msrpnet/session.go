package msrpnet

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/digest"
	"github.com/mmspec/mmspec/internal/wire/msrp"
)

// A Session is one end of an MSRP stream.
type Session struct {
	endpoint *Endpoint
	own      msrp.URI
	inbox    Inbox
	arriving map[string]*arrival // by Message-ID; only the reader of the session's connection touches it

	// The endpoint's mutex guards these.
	conn    *Conn
	relays  msrp.Path // Use-Path
	peer    msrp.Path
	sending map[string]*transfer // by Message-ID
}

// NewSession returns a session with a URI of its own. It takes requests until it is closed.
func (e *Endpoint) NewSession(inbox Inbox) *Session {
	s := &Session{endpoint: e, own: e.URI(e.config.IDs.Token()), inbox: inbox, arriving: map[string]*arrival{}, sending: map[string]*transfer{}}
	e.mu.Lock()
	defer e.mu.Unlock()
	e.sessions[s.own.Session] = s
	return s
}

// Path returns what the session's a=path holds.
func (s *Session) Path() msrp.Path {
	s.endpoint.mu.Lock()
	defer s.endpoint.mu.Unlock()
	path := slices.Clone(s.relays)
	slices.Reverse(path)
	return append(path, s.own)
}

// Close ends the session. Later requests for it get 481.
func (s *Session) Close() {
	e := s.endpoint
	e.mu.Lock()
	c := s.conn
	s.conn = nil
	delete(e.sessions, s.own.Session)
	e.mu.Unlock()
	if c != nil {
		c.Release()
	}
}

func (s *Session) connection() *Conn {
	s.endpoint.mu.Lock()
	defer s.endpoint.mu.Unlock()
	return s.conn
}

func (s *Session) dial(ctx context.Context, hop msrp.URI) (*Conn, error) {
	if c := s.connection(); c != nil {
		return c, nil
	}
	c, err := s.endpoint.Dial(ctx, hop)
	if err == nil {
		s.endpoint.mu.Lock()
		defer s.endpoint.mu.Unlock()
		s.conn = c
	}
	return c, err
}

// Connect readies the session to send to a peer's path: over its relay if it has one, or else straight to the first hop.
func (s *Session) Connect(ctx context.Context, peer msrp.Path) error {
	if len(peer) == 0 {
		return errors.New("the stream has no a=path")
	}
	s.endpoint.mu.Lock()
	s.peer = slices.Concat(s.relays, peer)
	s.endpoint.mu.Unlock()
	_, err := s.dial(ctx, peer.Next())
	return err
}

// A Relay is one of RFC 4976, and the account at it.
type Relay struct {
	URI                msrp.URI
	Username, Password string
}

// Use authenticates at a relay, and puts it into the session's path.
func (s *Session) Use(ctx context.Context, relay Relay) error {
	c, err := s.dial(ctx, relay.URI)
	if err != nil {
		return err
	}
	random := s.endpoint.config.IDs
	request := msrp.NewRequest(random.Token(), msrp.AUTH, msrp.Path{relay.URI}, msrp.Path{s.own})
	response, err := c.Begin(ctx, request)()
	if err == nil && response.Status == 401 {
		challenge, _ := digest.Parse(response.Get("WWW-Authenticate")) // what cannot be read does not verify
		header := fmt.Sprintf(`Digest username=%q, realm=%q, nonce=%q, uri=%q, qop=auth, nc=00000001, cnonce=%q`,
			relay.Username, challenge.Get("realm"), challenge.Get("nonce"), relay.URI, random.Token())
		if opaque := challenge.Get("opaque"); opaque != "" {
			header += fmt.Sprintf(", opaque=%q", opaque)
		}
		credentials, _ := digest.Parse(header)
		proof, _ := credentials.Response([]byte(relay.Password), msrp.AUTH, nil) // MD5 is always known
		request.ID = random.Token()
		request.Set("Authorization", header+`, response="`+proof+`"`)
		response, err = c.Begin(ctx, request)()
	}
	if err != nil {
		return fmt.Errorf("the relay %s does not answer AUTH: %w", relay.URI, err)
	}
	path, err := msrp.ParsePath(response.Get("Use-Path"))
	if response.Status != 200 || err != nil {
		return fmt.Errorf("the relay %s answers AUTH with %s, and no Use-Path", relay.URI, strings.TrimSpace(fmt.Sprint(response.Status, " ", response.Comment)))
	}
	s.endpoint.mu.Lock()
	defer s.endpoint.mu.Unlock()
	s.relays = path
	return nil
}

// toSession binds a request's session to the connection that it came over (RFC 4975 5.4), and hands it on.
func (e *Endpoint) toSession(ctx context.Context, c *Conn, piece *msrp.Piece) {
	e.mu.Lock()
	s, refusal := e.sessions[piece.To().End().Session], 0
	switch {
	case s == nil:
		refusal = 481
	case s.conn == nil:
		s.conn = c
		c.users++
	case s.conn != c:
		refusal = 506
	}
	e.mu.Unlock()
	switch {
	case refusal == 0 && piece.Method == msrp.SEND:
		s.receive(ctx, c, piece)
	case !piece.Final:
	case refusal != 0:
		c.Answer(ctx, &piece.Frame, refusal)
	case piece.Method == msrp.REPORT:
		s.reported(&piece.Frame)
	default:
		c.Answer(ctx, &piece.Frame, 501)
	}
}
