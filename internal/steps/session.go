package steps

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/judge/session"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/simulators/pushsender"
	"github.com/mmspec/mmspec/simulators/pushsession"
)

type sessionEvent = session.Event

const (
	// fileSize makes three chunks of the usual size, and is too much for a MESSAGE.
	fileSize = 6000
	// maxInline is the most content that is held in memory, and that a hook gets as data.
	maxInline = 1 << 20
	// slowestRate is how many bytes a SUT is expected to move in the time allowed for an answer.
	slowestRate = 4 << 20
	binaryType  = "application/octet-stream"
)

// A sessionWorld is what a scenario on session mode remembers.
type sessionWorld struct {
	files []pushFile // those that are to arrive
	made  int

	ringing       chan struct{} // of the terminal that is being set up
	terminalCalls *pushsession.Calls

	// The simulated sender's side.
	media      pushsession.Media
	push       pushsender.Push
	invitation pushsession.Invitation
	call       *pushsession.Call
	withdraw   func() error // cancels the INVITE, and returns its outcome
}

// A pushFile is content, and what shows that it has arrived unchanged.
type pushFile struct {
	hook.Part
	sum    msrp.Gap
	sha256 string
}

// addSessions gathers the steps of session mode.
func (l *Library) addSessions() {
	l.add(catalog.PushSender, sessionTerminalSteps(), sessionSenderSteps(), senderReleaseSteps())
	l.add(catalog.PushReceiver, invitationSteps(), chunkSteps(), sessionReceiverSteps(), receiverMediaSteps())
	l.add(catalog.HSP, sessionTerminalSteps(), invitationSteps(), chunkSteps(), sessionCoreSteps())
}

// sessions watches the messages of push sessions.
func (c call) sessions() watch[*sessionEvent] {
	return watch[*sessionEvent]{c.World, c.ctx, &session.Of(c.judge).Events}
}

// fileType is binary if the applications take that, and otherwise the first type that they take.
func (c call) fileType() string {
	if types := c.profile.Push.ContentTypes(); !slices.Contains(types, binaryType) {
		return types[0]
	}
	return binaryType
}

// newFile makes content that no other of the scenario has. Each part of it says where it belongs,
// and holds what looks like the end of a frame. Unless it is text, it also holds every byte value.
func (c call) newFile(size int64) (f pushFile, r result) {
	c.inSession.made++
	f.Name, f.ContentType = fmt.Sprint("file", c.inSession.made), c.fileType()
	var kept strings.Builder
	var sink io.Writer = &kept
	if size > maxInline {
		file, err := os.CreateTemp("", hook.FilePrefix)
		if err != nil {
			return f, rules.Unclear("%v", err)
		}
		defer file.Close()
		c.session.Defer(func(context.Context) { os.Remove(file.Name()) })
		sink, f.Path = file, file.Name()
	}
	digest := sha256.New()
	if err := writeContent(io.MultiWriter(sink, digest, &f.sum), f.Part, size); err != nil {
		return f, rules.Unclear("%v", err)
	}
	if f.sha256 = hex.EncodeToString(digest.Sum(nil)); f.Path == "" {
		f.Data = []byte(kept.String())
	}
	return f, result{}
}

func writeContent(sink io.Writer, about hook.Part, size int64) error {
	var filler []byte
	for b := range 256 {
		if about.ContentType == binaryType || b >= ' ' && b <= '~' {
			filler = append(filler, byte(b))
		}
	}
	filler = append(filler, "\r\n-------lookalike$\r\nMSRP lookalike SEND\r\n\r\n"...)
	w := bufio.NewWriter(sink)
	var block []byte
	for at := int64(0); at < size; at += int64(len(block)) {
		block = append(fmt.Appendf(block[:0], "%s at %d\r\n", about.Name, at), filler...)
		w.Write(block[:min(int64(len(block)), size-at)]) //nolint:errcheck // Flush returns it
	}
	return w.Flush()
}

// newFiles makes files of the given sizes, which are then those that are to arrive.
func (c call) newFiles(sizes ...int64) (parts []hook.Part, r result) {
	c.inSession.files = nil
	for _, size := range sizes {
		f, r := c.newFile(size)
		if !r.Holds() {
			return nil, r
		}
		c.inSession.files, parts = append(c.inSession.files, f), append(parts, f.Part)
	}
	return parts, result{}
}

// filesOf returns the sizes of the number of files that an argument gives.
func (c call) filesOf(arg int) []int64 {
	return slices.Repeat([]int64{fileSize}, int(min(max(c.number(arg), 1), 16)))
}

// transferTime is how long the files may take.
func (c call) transferTime() time.Duration {
	var size int64
	for _, f := range c.inSession.files {
		size += f.sum.Size
	}
	return time.Duration(1+size/slowestRate) * c.answerTime()
}

// is reports whether a delivered part is the file. An application may get a message/cpim as it came.
func (f pushFile) is(part hook.Part) result {
	if strings.EqualFold(part.ContentType, msrp.CPIM) {
		_, content := msrp.Unwrap(part.Data)
		part.Data = content.Body
	}
	if f.Path == "" && part.SHA256 == "" {
		return rules.SameBytes(f.Data, part.Data)
	}
	if sum := sha256.Sum256(part.Data); part.SHA256 == "" {
		part.SHA256 = hex.EncodeToString(sum[:])
	}
	return rules.Require(strings.EqualFold(part.SHA256, f.sha256), "content whose SHA-256 is %s, not %s", part.SHA256, f.sha256)
}

// allAmong is OK if each file is among the deliveries.
func (c call) allAmong(deliveries []hook.Delivery) result {
	var parts []hook.Part
	for _, d := range deliveries {
		parts = append(parts, d.Parts...)
	}
	for _, f := range c.inSession.files {
		r := rules.Breach("nothing within %s", c.answerTime())
		for _, part := range parts {
			if !r.Holds() {
				r = f.is(part)
			}
		}
		if !r.Holds() {
			r.Found = "for " + f.Name + ", " + r.Found
			return r
		}
	}
	return rules.OK()
}

// trouble turns what kept a simulated peer from acting into a reason to stop.
func trouble(err error) result {
	if lack := new(lab.LackError); errors.As(err, &lack) {
		return rules.Skip("%v", err)
	} else if err != nil {
		return rules.Unclear("%v", err)
	}
	return result{}
}
