package sessionsteps

import (
	"context"
	"strconv"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab/pushfile"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/transport/msrpnet"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sdp"
	"github.com/mmspec/mmspec/simulators/pushsession"
)

type chunkStyle = pushsession.Style

func (c call) sendsWithSuccessReport(value string) result {
	return c.sendFile(fileSize, chunkStyle{Success: value})
}

func (c call) sendsWithFailureReport(value string) result {
	return c.sendFile(fileSize, chunkStyle{Failure: value})
}

func (c call) sendsInChunks(size, chunk int64) result {
	return c.sendFile(size, chunkStyle{Chunk: int(min(chunk, 16<<20))})
}

func (c call) sendsAfterAborted() result {
	r := c.postChunks(msrpnet.AfterAborted())
	c.state.files = c.state.files[:min(len(c.state.files), 1)]
	return r
}

func styled(style chunkStyle) func(call) result {
	return func(c call) result { return c.sendFile(fileSize, style) }
}

func arranged(a msrpnet.Arrangement) func(call) result {
	return func(c call) result { return c.postChunks(a) }
}

// connect opens a stream's connection. That the SUT refuses it is left in c.Problem for a Then to judge.
func (c call) connect(n int, size int64) (*pushsession.Stream, result) {
	if c.state.call == nil {
		return nil, rules.Unclear("there is no session").Because(acceptsSession)
	}
	s := c.state.call.Streams()[n]
	most, err := strconv.ParseInt(s.Peer.Get("max-size"), 10, 64)
	switch {
	case !s.Peer.IsOpen():
		return nil, rules.Unclear("the answer accepts no stream for the file").Because("PUSH-7.3.1.1-6")
	case len(s.Peer.Path()) == 0:
		return nil, rules.Unclear("the answer has no a=path that can be read").Because(validAnswers)
	case err == nil && most < size:
		return nil, rules.Skip("the answer's a=max-size is %d, and the scenario sends %d bytes", most, size)
	}
	c.Within(1, func(ctx context.Context) error { return s.Session.Connect(ctx, s.Peer.Path()) })
	if c.Problem != nil {
		return nil, c.SkipIfLacking()
	}
	return s, result{}
}

func (c call) sendFile(size int64, style chunkStyle) result {
	c.Act(takesSends)
	if _, r := c.newFiles(size); !r.Holds() {
		return r
	}
	return c.sendOn(0, c.state.files[0], style)
}

// sendOn sends a file over the nth stream, and gives the responses their time.
func (c call) sendOn(n int, f pushfile.File, style chunkStyle) result {
	s, r := c.connect(n, f.Sum.Size)
	if s == nil {
		return r
	}
	if style.Wrapped && !sdp.Covers(s.Peer.Types(), msrp.CPIM) {
		return rules.NotUsed("the answer does not accept %s", msrp.CPIM)
	}
	m := f.Message(style, c.state.invitation.Request)
	c.Within(int(c.transferTime()/c.AnswerTime()), func(ctx context.Context) error { return s.Session.Send(ctx, m) })
	return result{}
}

func (c call) sendAccepted() result {
	w := c.state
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

// postChunks sends new files in an arrangement, without waiting for the responses.
func (c call) postChunks(a msrpnet.Arrangement) result {
	c.Act(takesSends)
	if _, r := c.newFiles(filesOf(int64(a.Messages))...); !r.Holds() {
		return r
	}
	s, r := c.connect(0, fileSize)
	if s == nil {
		return r
	}
	var messages []msrpnet.Message
	for _, f := range c.state.files {
		messages = append(messages, f.Message(chunkStyle{}, c.state.invitation.Request))
	}
	frames, err := a.Frames(s.Session, messages)
	if err != nil {
		return steps.Trouble(err)
	}
	c.Within(1, func(ctx context.Context) error { return msrpnet.PostAll(ctx, s.Session, frames) })
	return result{}
}

// sentChunks returns the SEND requests of the latest action, or else why there are none.
func (c call) sentChunks() ([]*event, result) {
	sent := c.sessions().Recent(func(e *event) bool { return !e.FromSUT() && e.IsFrame(msrp.SEND) })
	if len(sent) == 0 {
		return nil, rules.WrongLink().Breach("no connection at its a=path: %v", c.Problem)
	}
	return sent, result{}
}

// awaitResponse waits until a chunk has its response, or the time for that is up.
func (c call) awaitResponse(chunk *event) *event {
	c.Until(time.Until(chunk.At.Add(c.AnswerTime())), func() bool { return chunk.Answer != nil })
	return chunk.Answer
}
