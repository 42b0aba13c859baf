package msrpnet

import (
	"context"
	"errors"
	"slices"

	"github.com/mmspec/mmspec/internal/wire/msrp"
)

// An Arrangement is an unusual way to send messages that have three chunks each.
type Arrangement struct {
	// Messages is how many it takes.
	Messages int
	arrange  func(chunks [][]*msrp.Frame) []*msrp.Frame
}

// Frames cuts messages into chunks for a session, and returns what is to be sent of them.
func (a Arrangement) Frames(s *Session, messages []Message) ([]*msrp.Frame, error) {
	chunks := make([][]*msrp.Frame, len(messages))
	for i, m := range messages {
		for f, err := range s.Chunks(m) {
			if err != nil {
				return nil, err
			}
			chunks[i] = append(chunks[i], f)
		}
	}
	return a.arrange(chunks), nil
}

// PostAll sends frames without waiting for their responses. One that fails does not stop the others.
func PostAll(ctx context.Context, s *Session, frames []*msrp.Frame) (err error) {
	for _, f := range frames {
		err = errors.Join(err, s.Post(ctx, f))
	}
	return err
}

// LastChunkFirst sends the last chunk of a message before the others.
func LastChunkFirst() Arrangement {
	return Arrangement{1, func(m [][]*msrp.Frame) []*msrp.Frame { return []*msrp.Frame{m[0][2], m[0][0], m[0][1]} }}
}

// Interleaved mixes the chunks of two messages, so that the second ends first.
func Interleaved() Arrangement {
	return Arrangement{2, func(m [][]*msrp.Frame) []*msrp.Frame {
		return []*msrp.Frame{m[0][0], m[1][0], m[0][1], m[1][1], m[1][2], m[0][2]}
	}}
}

// AfterAborted aborts the second message with its second chunk, and then sends the first.
func AfterAborted() Arrangement {
	return Arrangement{2, func(m [][]*msrp.Frame) []*msrp.Frame {
		m[1][1].Flag = msrp.Aborted
		return slices.Concat(m[1][:2], m[0])
	}}
}

// ToUnknownSession sends one chunk, for a session that does not exist.
func ToUnknownSession() Arrangement {
	return Arrangement{1, func(m [][]*msrp.Frame) []*msrp.Frame {
		to := m[0][0].To()
		to[len(to)-1].Session = "nosuchsession"
		m[0][0].Set("To-Path", to.String())
		return m[0][:1]
	}}
}

// OfType sends one chunk, with the given Content-Type.
func OfType(contentType string) Arrangement {
	return Arrangement{1, func(m [][]*msrp.Frame) []*msrp.Frame {
		m[0][0].Set("Content-Type", contentType)
		return m[0][:1]
	}}
}

// ReportBetween follows the first chunk with a REPORT on a message that nobody has sent.
func ReportBetween() Arrangement {
	return Arrangement{1, func(m [][]*msrp.Frame) []*msrp.Frame {
		first := m[0][0]
		report := first.Report("report"+first.ID, 200, msrp.Range{Start: 1, End: 1, Total: 1})
		report.Set("To-Path", first.Get("To-Path"))
		report.Set("From-Path", first.Get("From-Path"))
		report.Set("Message-ID", "unknown")
		return slices.Insert(m[0], 1, report)
	}}
}
