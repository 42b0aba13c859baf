package sessionsteps

import (
	"bytes"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/judge/session"
	"github.com/mmspec/mmspec/internal/lab/pushfile"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/msrp"
)

// transfers returns the messages that the sender has begun since the latest action.
func (c call) transfers() []*session.Transfer {
	c.Judge.CatchUp()
	return slices.DeleteFunc(slices.Clone(session.Of(c.Judge).Transfers), func(t *session.Transfer) bool { return t.First.Seq <= c.Since })
}

// carriedBy is OK if a whole message is the file.
func (c call) carriedBy(f pushfile.File, t *session.Transfer) result {
	content, wrapper := t.Content()
	switch last := t.Latest; {
	case last.MSRP.Flag == 0:
		return steps.ShownBy(last, rules.Missing("end line").Breach("the chunk %s has no end line; %s", last.MSRP.Range(), last.Note))
	case !t.Complete():
		return steps.ShownBy(last, rules.NoMessage("SEND").Breach("%d bytes of a message, and then no further chunk", t.Sum().Size))
	}
	chunk := c.alteredChunk(f, t)
	if f.Part.Path == "" && int64(len(wrapper)+len(content.Body)) == t.Sum().Size {
		data, _ := content.Content() // what cannot be decoded differs
		return steps.ShownBy(chunk, rules.SameContent(chunk.MSRP.BodyField(), f.Part.Data, data))
	}
	want := msrp.GapOf(wrapper).Then(f.Sum)
	return steps.ShownBy(chunk, rules.Changed(chunk.MSRP.BodyField(), "").
		Unless(t.Sum() == want, "%d bytes with CRC-32 %08x, for %d with %08x", t.Sum().Size, t.Sum().CRC, want.Size, want.CRC))
}

// alteredChunk returns the first chunk of a message that is not its stretch of the file.
// If the file is not in memory, or no chunk differs, it returns the last.
func (c call) alteredChunk(f pushfile.File, t *session.Transfer) *event {
	if f.Part.Path != "" {
		return t.Latest
	}
	_, wrapper := t.Content()
	whole := slices.Concat(wrapper, f.Part.Data)
	for _, chunk := range c.sessions().Recent(func(e *event) bool { return e.Transfer == t && e.IsFrame(msrp.SEND) }) {
		start := min(max(chunk.MSRP.Range().Start-1, 0), int64(len(whole)))
		if !bytes.HasPrefix(whole[start:], chunk.MSRP.Body) {
			return chunk
		}
	}
	return t.Latest
}

// transferOf returns the message that carries a file, or else what came in its place.
func (c call) transferOf(f pushfile.File) (*session.Transfer, result) {
	r := rules.NoMessage("SEND").Breach("no SEND with content within %s", c.transferTime())
	r.SilentAt = catalog.PushReceiver
	for _, t := range c.transfers() {
		r = c.carriedBy(f, t)
		if r.Holds() {
			return t, r
		}
	}
	return nil, r
}

// awaitFiles waits for as many whole messages as there are files. A frame that stalls is recorded before it gives up.
func (c call) awaitFiles() {
	c.Until(time.Duration(len(c.state.files))*c.transferTime()+c.QuietTime(), func() bool {
		whole := slices.DeleteFunc(c.transfers(), func(t *session.Transfer) bool { return !t.Complete() || t.Sum().Size == 0 })
		return len(whole) >= len(c.state.files)
	})
}

func (c call) filesArrive() (r result) {
	c.awaitFiles()
	for _, f := range c.state.files {
		_, r = c.transferOf(f)
		if !r.Holds() {
			break
		}
	}
	return r
}

func (c call) streamPerFile() result {
	c.awaitFiles()
	offered := slices.DeleteFunc(slices.Clone(session.Of(c.Judge).Streams), func(s *session.Stream) bool { return s.Call.Invite.Seq <= c.Since })
	if len(offered) < len(c.state.files) {
		return rules.Missing("m=").Breach("%d open m= lines for %d files", len(offered), len(c.state.files))
	}
	var used []*session.Stream
	for _, f := range c.state.files {
		t, r := c.transferOf(f)
		if t == nil {
			return steps.Given(r, deliversContent)
		}
		if slices.Contains(used, t.Stream) {
			return steps.ShownBy(t.First, rules.Wrong(t.First.MSRP.Field("To-Path")).Breach("two files on one stream"))
		}
		used = append(used, t.Stream)
	}
	return rules.OK()
}
