package sessionsteps

import (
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
func carriedBy(f pushfile.File, t *session.Transfer) result {
	content, wrapper := t.Content()
	if last := t.Latest; last.MSRP.Flag == 0 {
		return steps.ShownBy(last, rules.Breach("the chunk %s has no end line; %s", last.MSRP.Range(), last.Note))
	} else if !t.Complete() {
		return steps.ShownBy(last, rules.Breach("%d bytes of a message, and then no further chunk", t.Sum().Size))
	}
	if f.Part.Path == "" && int64(len(wrapper)+len(content.Body)) == t.Sum().Size {
		data, _ := content.Content() // what cannot be decoded differs
		return steps.ShownBy(t.Latest, rules.SameBytes(f.Part.Data, data))
	}
	want := msrp.GapOf(wrapper).Then(f.Sum)
	return steps.ShownBy(t.Latest, rules.Require(t.Sum() == want, "%d bytes with CRC-32 %08x, for %d with %08x", t.Sum().Size, t.Sum().CRC, want.Size, want.CRC))
}

// transferOf returns the message that carries a file, or else what came in its place.
func (c call) transferOf(f pushfile.File) (*session.Transfer, result) {
	r := rules.Breach("no SEND with content within %s", c.transferTime())
	r.SilentAt = catalog.PushReceiver
	for _, t := range c.transfers() {
		if r = carriedBy(f, t); r.Holds() {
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
		if _, r = c.transferOf(f); !r.Holds() {
			break
		}
	}
	return r
}

func (c call) streamPerFile() result {
	c.awaitFiles()
	offered := slices.DeleteFunc(slices.Clone(session.Of(c.Judge).Streams), func(s *session.Stream) bool { return s.Call.Invite.Seq <= c.Since })
	if len(offered) < len(c.state.files) {
		return rules.Breach("%d open m= lines for %d files", len(offered), len(c.state.files))
	}
	var used []*session.Stream
	for _, f := range c.state.files {
		t, r := c.transferOf(f)
		if t == nil {
			return steps.Given(r, deliversContent)
		}
		if slices.Contains(used, t.Stream) {
			return steps.ShownBy(t.First, rules.Breach("two files on one stream"))
		}
		used = append(used, t.Stream)
	}
	return rules.OK()
}
