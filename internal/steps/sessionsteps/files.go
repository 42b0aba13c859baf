package sessionsteps

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/judge/session"
	"github.com/mmspec/mmspec/internal/lab/pushfile"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/msrp"
)

const (
	// fileSize makes three chunks of the usual size, and is too much for a MESSAGE.
	fileSize = 6000
	// slowestRate is how many bytes a SUT is expected to move in the time allowed for an answer.
	slowestRate = 4 << 20
)

// sessions watches the messages of push sessions.
func (c call) sessions() steps.Watch[*event] {
	return steps.NewWatch(c.Frame(), &session.Of(c.Judge).Events)
}

// fileType is binary if the applications take that, and otherwise the first type that they take.
func (c call) fileType() string {
	if types := c.Profile.Push.ContentTypes(); !slices.Contains(types, media.BinaryType) {
		return types[0]
	}
	return media.BinaryType
}

// newFiles makes files of the given sizes, which are then those that are to arrive. No two of a scenario have the same content.
func (c call) newFiles(sizes ...int64) ([]hook.Part, result) {
	c.state.files = nil
	var parts []hook.Part
	for _, size := range sizes {
		c.state.made++
		f, err := pushfile.New(fmt.Sprint("file", c.state.made), c.fileType(), size)
		if err != nil {
			return nil, rules.Unclear("%v", err)
		}
		c.Session.Defer(func(context.Context) { f.Close() })
		c.state.files = append(c.state.files, f)
		parts = append(parts, f.Part)
	}
	return parts, result{}
}

// filesOf returns the sizes of a number of files.
func filesOf(count int64) []int64 {
	return slices.Repeat([]int64{fileSize}, int(min(max(count, 1), 16)))
}

// transferTime is how long the files may take.
func (c call) transferTime() time.Duration {
	var size int64
	for _, f := range c.state.files {
		size += f.Sum.Size
	}
	return time.Duration(1+size/slowestRate) * c.AnswerTime()
}

// deliveredAs is OK if a delivered part is the file. An application may get a message/cpim as it came.
func deliveredAs(f pushfile.File, part hook.Part) result {
	if strings.EqualFold(part.ContentType, msrp.CPIM) {
		_, content := msrp.Unwrap(part.Data)
		part.Data = content.Body
	}
	if f.Part.Path == "" && part.SHA256 == "" {
		return rules.SameBytes(f.Part.Data, part.Data)
	}
	if sum := sha256.Sum256(part.Data); part.SHA256 == "" {
		part.SHA256 = hex.EncodeToString(sum[:])
	}
	return rules.Changed(fault.Beside("content"), "").
		Unless(strings.EqualFold(part.SHA256, f.SHA256), "content whose SHA-256 is %s, not %s", part.SHA256, f.SHA256)
}

// allAmong is OK if each file is among the deliveries.
func (c call) allAmong(deliveries []hook.Delivery) result {
	var parts []hook.Part
	for _, d := range deliveries {
		parts = append(parts, d.Parts...)
	}
	for _, f := range c.state.files {
		r := rules.NoMessage("").Breach("nothing within %s", c.AnswerTime())
		for _, part := range parts {
			if !r.Holds() {
				r = deliveredAs(f, part)
			}
		}
		if !r.Holds() {
			r.Found = "for " + f.Part.Name + ", " + r.Found
			return r
		}
	}
	return rules.OK()
}
