package steps

import (
	"bytes"
	"context"
	"errors"
	"os"
	"slices"
	"strconv"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/transport/msrpnet"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sdp"
	"github.com/mmspec/mmspec/simulators/pushsession"
)

type chunkStyle = pushsession.Style

// chunkSteps work the simulated sender's MSRP.
func chunkSteps() []step {
	styled := func(style chunkStyle) func(call) result {
		return func(c call) result { return c.sendFile(fileSize, style) }
	}
	arranged := func(count int, arrange func([][]*msrp.Frame) []*msrp.Frame) func(call) result {
		return func(c call) result { return c.postChunks(count, arrange) }
	}
	return []step{
		{"a file is sent", styled(chunkStyle{})},
		{"a file is sent in message/cpim", styled(chunkStyle{Wrapped: true})},
		{"a file is sent without stating its size", styled(chunkStyle{Unsized: true})},
		{"a file is sent with Success-Report: {string}", func(c call) result { return c.sendFile(fileSize, chunkStyle{Success: c.args[0]}) }},
		{"a file is sent with Failure-Report: {string}", func(c call) result { return c.sendFile(fileSize, chunkStyle{Failure: c.args[0]}) }},
		{"a file of {int} bytes is sent", func(c call) result { return c.sendFile(c.number(0), chunkStyle{}) }},
		{"a file of {int} bytes is sent in chunks of {int}", func(c call) result {
			return c.sendFile(c.number(0), chunkStyle{Chunk: int(min(c.number(1), 16<<20))})
		}},
		{"each file that was accepted is sent", call.sendAccepted},
		{"a file is sent with its last chunk before the others", arranged(1, func(m [][]*msrp.Frame) []*msrp.Frame {
			return []*msrp.Frame{m[0][2], m[0][0], m[0][1]}
		})},
		{"two files are sent with their chunks interleaved", arranged(2, func(m [][]*msrp.Frame) []*msrp.Frame {
			return []*msrp.Frame{m[0][0], m[1][0], m[0][1], m[1][1], m[1][2], m[0][2]}
		})},
		{"a file is sent after one that was aborted", func(c call) result {
			r := c.postChunks(2, func(m [][]*msrp.Frame) []*msrp.Frame {
				m[1][1].Flag = msrp.Aborted
				return append(m[1][:2], m[0]...)
			})
			c.inSession.files = c.inSession.files[:min(len(c.inSession.files), 1)]
			return r
		}},
		{"a SEND names a session that does not exist", arranged(1, func(m [][]*msrp.Frame) []*msrp.Frame {
			to := m[0][0].To()
			to[len(to)-1].Session = "nosuchsession"
			m[0][0].Set("To-Path", to.String())
			return m[0][:1]
		})},
		{"a SEND has the Content-Type {string}", func(c call) result {
			return c.postChunks(1, func(m [][]*msrp.Frame) []*msrp.Frame {
				m[0][0].Set("Content-Type", c.args[0])
				return m[0][:1]
			})
		}},
		{"a REPORT is sent between the chunks of a file", arranged(1, func(m [][]*msrp.Frame) []*msrp.Frame {
			report := m[0][0].Report("report"+m[0][0].ID, 200, msrp.Range{Start: 1, End: 1, Total: 1})
			report.Set("To-Path", m[0][0].Get("To-Path"))
			report.Set("From-Path", m[0][0].Get("From-Path"))
			report.Set("Message-ID", "unknown")
			return slices.Insert(m[0], 1, report)
		})},
	}
}

// connect opens a stream's connection. That the SUT refuses it is left in c.problem for a Then to judge.
func (c call) connect(n int, size int64) (*pushsession.Stream, result) {
	if c.inSession.call == nil {
		return nil, rules.Unclear("there is no session").Because(acceptsSession)
	}
	s := c.inSession.call.Streams()[n]
	most, err := strconv.ParseInt(s.Peer.Get("max-size"), 10, 64)
	switch {
	case !s.Peer.IsOpen():
		return nil, rules.Unclear("the answer accepts no stream for the file").Because("PUSH-7.3.1.1-6")
	case len(s.Peer.Path()) == 0:
		return nil, rules.Unclear("the answer has no a=path that can be read").Because(validAnswers)
	case err == nil && most < size:
		return nil, rules.Skip("the answer's a=max-size is %d, and the scenario sends %d bytes", most, size)
	}
	c.within(1, func(ctx context.Context) error { return s.Session.Connect(ctx, s.Peer.Path()) })
	if lack := new(lab.LackError); errors.As(c.problem, &lack) {
		return nil, trouble(c.problem)
	} else if c.problem != nil {
		return nil, result{}
	}
	return s, result{}
}

// message returns a file as the simulated sender sends it.
func (c call) message(part hook.Part, size int64, style chunkStyle) (msrpnet.Message, error) {
	f := pushsession.File{Name: part.Name, Type: part.ContentType, Content: bytes.NewReader(part.Data), Size: size}
	if part.Path != "" {
		file, err := os.Open(part.Path)
		if err != nil {
			return msrpnet.Message{}, err
		}
		c.session.Defer(func(context.Context) { file.Close() })
		f.Content = file
	}
	return f.Message(style, c.inSession.invitation.Request), nil
}

func (c call) sendFile(size int64, style chunkStyle) result {
	c.act(takesSends)
	if _, r := c.newFiles(size); !r.Holds() {
		return r
	}
	return c.sendOn(0, c.inSession.files[0], style)
}

// sendOn sends a file over the nth stream, and gives the responses their time.
func (c call) sendOn(n int, f pushFile, style chunkStyle) result {
	s, r := c.connect(n, f.sum.Size)
	if s == nil {
		return r
	}
	if style.Wrapped && !sdp.Covers(s.Peer.Types(), msrp.CPIM) {
		return rules.NotUsed("the answer does not accept %s", msrp.CPIM)
	}
	m, err := c.message(f.Part, f.sum.Size, style)
	if err == nil {
		c.within(int(c.transferTime()/c.answerTime()), func(ctx context.Context) error { return s.Session.Send(ctx, m) })
	}
	return trouble(err)
}

func (c call) sendAccepted() result {
	w := &c.inSession
	if w.call == nil {
		return rules.NotUsed("it has taken none of the files")
	}
	offered := w.files
	w.files = nil
	for n, s := range w.call.Streams() {
		if !s.Peer.IsOpen() {
			continue
		}
		w.files = append(w.files, offered[n])
		if r := c.sendOn(n, offered[n], chunkStyle{}); !r.Holds() {
			return r
		}
	}
	if len(w.files) == 0 {
		return rules.NotUsed("it has taken none of the files")
	}
	return result{}
}

// postChunks cuts files into three chunks each, and sends the frames that arrange makes of them without waiting.
func (c call) postChunks(count int, arrange func([][]*msrp.Frame) []*msrp.Frame) result {
	c.act(takesSends)
	parts, r := c.newFiles(slices.Repeat([]int64{fileSize}, count)...)
	if !r.Holds() {
		return r
	}
	s, r := c.connect(0, fileSize)
	if s == nil {
		return r
	}
	chunks := make([][]*msrp.Frame, count)
	for i, part := range parts {
		m, _ := c.message(part, fileSize, chunkStyle{}) // it is in memory
		for f, err := range s.Session.Chunks(m) {
			if err != nil {
				return trouble(err)
			}
			chunks[i] = append(chunks[i], f)
		}
	}
	c.within(1, func(ctx context.Context) (err error) {
		for _, f := range arrange(chunks) {
			err = errors.Join(err, s.Session.Post(ctx, f))
		}
		return err
	})
	return result{}
}

// sentChunks returns the SEND requests of the latest action, or else why there are none.
func (c call) sentChunks() ([]*sessionEvent, result) {
	sent := c.sessions().recent(func(e *sessionEvent) bool { return !e.FromSUT() && e.IsFrame(msrp.SEND) })
	if len(sent) == 0 {
		return nil, rules.Breach("no connection at its a=path: %v", c.problem)
	}
	return sent, result{}
}

// awaitResponse waits until a chunk has its response, or the time for that is up.
func (c call) awaitResponse(chunk *sessionEvent) *sessionEvent {
	c.until(time.Until(chunk.At.Add(c.answerTime())), func() bool { return chunk.Answer != nil })
	return chunk.Answer
}
