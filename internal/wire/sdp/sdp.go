// Package sdp reads session descriptions (RFC 4566) without repairing or refusing them, with the attributes
// of MSRP (RFC 4975) and of file transfer (RFC 5547). pion/sdp writes them.
package sdp

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// MediaType is that of a session description.
const MediaType = "application/sdp"

// MaxLines is how many lines of one description are read.
const MaxLines = 4096

// The directions of a stream.
const (
	SendOnly = "sendonly"
	RecvOnly = "recvonly"
	SendRecv = "sendrecv"
	Inactive = "inactive"
)

// A Line is one field.
type Line struct {
	Type   byte
	Value  string
	Offset int // in the description

	base int // where the description begins in the message that carries it
}

// Lines are the fields of the session, or of one stream.
type Lines []Line

// A Description is an offer or an answer.
type Description struct {
	Session Lines
	Streams []Stream

	whole    fault.Field
	problems []fault.Problem
}

// A Stream is an m= line and the lines below it.
type Stream struct {
	Lines
	Media, Protocol, Formats string
	Port                     int // -1 if it is no number

	session Lines
}

// Is reports whether data starts as a session description does.
func Is(data []byte) bool {
	return bytes.HasPrefix(data, []byte("v=0\r\n")) || bytes.HasPrefix(data, []byte("v=0\n"))
}

// Read reads any text. What is wrong with it is left for Lint to report.
func Read(data []byte) *Description { return read(data, 0) }

func read(data []byte, base int) *Description {
	d := &Description{whole: fault.At("SDP", base, base+len(data))}
	offset, count := 0, 0
	for raw := range bytes.Lines(data) {
		text := strings.TrimRight(string(raw), "\r\n")
		if count++; count > MaxLines {
			d.problems = append(d.problems, fault.New(fault.Forbidden, fault.Line("SDP line", data, offset).In(d.whole), offset, "there are more than %d lines", MaxLines))
			break
		}
		switch {
		case len(bytes.TrimSpace(data[offset:])) == 0:
			return d
		case len(text) < 2 || text[1] != '=':
			d.problems = append(d.problems, fault.New(fault.Malformed, fault.Line("SDP line", data, offset).In(d.whole), offset, "%.60q is not of the form x=value", text))
		default:
			d.add(Line{text[0], text[2:], offset, base})
		}
		offset += len(raw)
	}
	return d
}

func (d *Description) add(line Line) {
	if line.Type == 'm' {
		fields := append(strings.Fields(line.Value), "", "", "")
		port, _, _ := strings.Cut(fields[1], "/")
		s := Stream{Media: fields[0], Protocol: fields[2], Formats: strings.TrimSpace(strings.Join(fields[3:], " ")), Port: -1, session: d.Session}
		if n, err := strconv.ParseUint(port, 10, 16); err == nil {
			s.Port = int(n)
		}
		d.Streams = append(d.Streams, s)
	}
	lines := &d.Session
	if n := len(d.Streams); n > 0 {
		lines = &d.Streams[n-1].Lines
	}
	*lines = append(*lines, line)
}

// In returns the description that a body is, or that is the first such part of a multipart. It is nil if there is none.
func In(contentType string, body []byte) *Description { return in(contentType, body, 0) }

// InMessage is In for a message that was read. The spans of its fields count from the start of the message.
func InMessage(m *sip.Message) *Description { return in(m.Get("Content-Type"), m.Body, m.BodyOffset) }

func in(contentType string, body []byte, base int) *Description {
	parts := []mime.Entity{mime.New(contentType, body)}
	if t := parts[0].Type(); t.IsMultipart() {
		parts, _ = mime.Split(t.Param("boundary"), body)
	}
	for _, part := range parts {
		if part.Type().Media == MediaType && len(part.Body) > 0 {
			return read(part.Body, base+part.Offset)
		}
	}
	return nil
}

// Field returns the value of the first line of a type, and whether there is one.
func (ls Lines) Field(kind byte) (string, bool) {
	if i := slices.IndexFunc(ls, func(l Line) bool { return l.Type == kind }); i >= 0 {
		return ls[i].Value, true
	}
	return "", false
}

// Attribute returns the value of the first a= line with the given name, and whether there is one.
func (ls Lines) Attribute(name string) (string, bool) {
	for _, line := range ls {
		if key, value, _ := strings.Cut(line.Value, ":"); line.Type == 'a' && strings.EqualFold(strings.TrimSpace(key), name) {
			return strings.TrimSpace(value), true
		}
	}
	return "", false
}

// Get returns the value of an attribute, or "".
func (ls Lines) Get(name string) string {
	value, _ := ls.Attribute(name)
	return value
}

// IsOpen reports whether the stream is neither declined nor closed.
func (s Stream) IsOpen() bool { return s.Port != 0 }

// IsMSRP reports whether the stream is meant to be one of MSRP, however it is spelled.
func (s Stream) IsMSRP() bool {
	return strings.EqualFold(s.Media, "message") || strings.Contains(strings.ToUpper(s.Protocol), "MSRP")
}

// IsSecure reports whether the stream runs over TLS.
func (s Stream) IsSecure() bool { return strings.EqualFold(s.Protocol, "TCP/TLS/MSRP") }

// Direction returns the stream's own direction, or else the session's.
func (s Stream) Direction() string {
	for _, lines := range []Lines{s.Lines, s.session} {
		for _, direction := range []string{SendRecv, Inactive, SendOnly, RecvOnly} {
			if _, found := lines.Attribute(direction); found {
				return direction
			}
		}
	}
	return SendRecv
}

// Path returns what can be read of a=path.
func (s Stream) Path() msrp.Path {
	path, _ := msrp.ParsePath(s.Get("path"))
	return path
}

// Types returns the media types of a=accept-types.
func (s Stream) Types() []string { return strings.Fields(s.Get("accept-types")) }

// Covers reports whether a list of types, which may hold * and type/*, covers a media type.
func Covers(types []string, media string) bool {
	media = mime.ParseType(media).Media
	return slices.ContainsFunc(types, func(entry string) bool {
		entry, _, _ = strings.Cut(strings.ToLower(entry), ";")
		family, wild := strings.CutSuffix(entry, "*")
		return entry == media || entry == "*/*" || wild && strings.HasPrefix(media, family)
	})
}
