package pushsession

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	stdmime "mime"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/msrpnet"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sdp"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// drainTime is how long content that nobody will confirm is given to arrive before its stream is closed.
const drainTime = time.Second

// ErrDeclined is returned when the receiver accepts the session, but none of its files.
var ErrDeclined = errors.New("the receiver has declined every file")

// A File is one piece of content, which gets a stream of its own.
type File struct {
	Name, Type  string
	Description string
	Attachment  bool // not to be rendered unless the user asks
	Content     io.Reader
	Size        int64
}

// A Style is how a sender offers and sends files. The zero value is that of an ordinary sender.
type Style struct {
	Plain   bool // leave out the attributes of file transfer
	Wrapped bool // in message/cpim
	// Success and Failure are the values of Success-Report and Failure-Report, if those are to be sent.
	Success, Failure string
	// Chunk, Window and Unsized are those of an msrpnet.Message.
	Chunk, Window int
	Unsized       bool
}

// An Invitation is a session that a sender wants.
type Invitation struct {
	// Request is an INVITE that has all its headers but those of the session.
	Request *sip.Message
	Files   []File
	Manner  Manner
	Style   Style
	Cancel  <-chan struct{} // withdraws the invitation when it is closed
}

// Invite sets up a session. A final response other than a 2xx is a RefusalError.
func (a *Agent) Invite(ctx context.Context, i Invitation) (*Call, error) {
	c := a.newCall(i.Manner)
	for _, f := range i.Files {
		session, err := a.open(ctx, msrpnet.Inbox{})
		if err != nil {
			c.Abandon()
			return nil, err
		}
		c.streams = append(c.streams, &Stream{Session: session, own: a.transfer(f, i.Style, session.Path())})
	}
	c.introduce(i.Request, sip.Timer{Seconds: cmp.Or(i.Manner.Timer.Seconds, defaultInterval), Refresher: cmp.Or(i.Manner.Timer.Refresher, "uac")})
	c.describe(i.Request)
	response, err := c.exchange(ctx, i.Request, i.Cancel)
	if err = refusalOf(response, err); err != nil {
		c.Abandon()
		return nil, err
	}
	c.granted(i.Request, response)
	answer := cmp.Or(sdp.In(response.Get("Content-Type"), response.Body), &sdp.Description{})
	for n, s := range c.Streams() {
		if n < len(answer.Streams) && answer.Streams[n].IsOpen() {
			s.Peer = answer.Streams[n]
		} else {
			c.shut(s)
		}
	}
	return c, nil
}

func (a *Agent) transfer(f File, style Style, path msrp.Path) sdp.Transfer {
	t := sdp.Transfer{Path: path, Protocol: a.protocol(), Direction: sdp.SendOnly, Types: []string{mime.ParseType(f.Type).Media}}
	if style.Wrapped {
		t.Types, t.Wrapped = []string{msrp.CPIM}, t.Types
	}
	if !style.Plain {
		t.Selector, t.TransferID = sdp.File{Name: f.Name, Type: f.Type, Size: f.Size}.String(), a.Media.IDs().Token()
		t.Disposition = f.disposition()
	}
	return t
}

func (f File) disposition() string {
	if f.Attachment {
		return "attachment"
	}
	return "render"
}

// Message returns a file as it is sent in a session that the INVITE has set up.
func (f File) Message(style Style, invite *sip.Message) msrpnet.Message {
	params := map[string]string{}
	if f.Name != "" {
		params["filename"] = f.Name
	}
	about := []mime.Header{{Name: "Content-Disposition", Value: stdmime.FormatMediaType(f.disposition(), params)}}
	if f.Description != "" {
		about = append(about, mime.Header{Name: "Content-Description", Value: stdmime.QEncoding.Encode("utf-8", f.Description)})
	}
	m := msrpnet.Message{Type: f.Type, Content: f.Content, Size: f.Size, Chunk: style.Chunk, Window: style.Window, Unsized: style.Unsized}
	m.Headers = slices.DeleteFunc([]mime.Header{{Name: "Success-Report", Value: style.Success}, {Name: "Failure-Report", Value: style.Failure}},
		func(h mime.Header) bool { return h.Value == "" })
	if style.Wrapped {
		wrapper := msrp.Wrap(invite.AddressURI("From").String(), invite.AddressURI("To").String(), append(about, mime.Header{Name: "Content-Type", Value: f.Type}))
		m.Type, m.Content, m.Size, about = msrp.CPIM, io.MultiReader(bytes.NewReader(wrapper), f.Content), f.Size+int64(len(wrapper)), nil
	}
	m.Headers = append(m.Headers, about...)
	return m
}

// Push sets up a session, sends the files that the receiver takes one after another, and ends the session.
func (a *Agent) Push(ctx context.Context, i Invitation) error {
	c, err := a.Invite(ctx, i)
	if err != nil {
		return err
	}
	select {
	case <-i.Cancel: // the 2xx has crossed the CANCEL
		err = context.Canceled
	default:
		err = c.deliver(ctx, i)
	}
	_ = c.Bye(ctx) // the push has had its outcome
	return err
}

func (c *Call) deliver(ctx context.Context, i Invitation) error {
	var taken []int
	for n, s := range c.Streams() {
		if !s.Peer.IsOpen() {
			continue
		}
		if err := s.Session.Connect(ctx, s.Peer.Path()); err != nil {
			return err
		}
		// A stream that must wait its turn is bound to the connection at once (RFC 4975 5.4).
		if taken = append(taken, n); len(taken) > 1 {
			if err := s.Session.Post(ctx, s.Session.Empty()); err != nil {
				return err
			}
		}
	}
	if len(taken) == 0 {
		return ErrDeclined
	}
	for turn, n := range taken {
		s := c.Streams()[n]
		err := s.Session.Send(ctx, i.Files[n].Message(i.Style, i.Request))
		if i.Style.Failure == "no" {
			link.Pause(ctx, drainTime)
		}
		if err == nil && turn < len(taken)-1 {
			err = c.Drop(ctx, s)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
