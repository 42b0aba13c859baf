package smpp

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// MaxSize is the longest PDU that is read from a stream. It leaves room for the longest message_payload.
const MaxSize = 128 << 10

const headSize = 16

// Errors of reading.
var (
	ErrNotSMPP = errors.New("not an SMPP PDU")
	ErrLength  = errors.New("the command_length is out of range")
)

// ReadFrame cuts the next PDU out of a stream. With an error it returns the bytes that it had read,
// and the stream cannot be read further. The error is io.EOF only between two PDUs.
func ReadFrame(r io.Reader) ([]byte, error) {
	var frame bytes.Buffer // grows with what arrives, not with what command_length claims
	_, err := io.CopyN(&frame, r, headSize)
	if err == nil {
		length := binary.BigEndian.Uint32(frame.Bytes())
		if length < headSize || length > MaxSize {
			return frame.Bytes(), fmt.Errorf("%w: %d is not from %d to %d", ErrLength, length, headSize, MaxSize)
		}
		_, err = io.CopyN(&frame, r, int64(length-headSize))
	}
	if errors.Is(err, io.EOF) && frame.Len() > 0 {
		err = io.ErrUnexpectedEOF
	}
	return frame.Bytes(), err
}

// Parse reads all of data as one PDU, and shares memory with it.
// It fails only when data ends before the command_id; every other fault is listed in Problems.
func Parse(data []byte) (*PDU, error) {
	if len(data) < 8 {
		return nil, fmt.Errorf("%w: it has only %d bytes", ErrNotSMPP, len(data))
	}
	r := parser{PDU: &PDU{Command: Command(binary.BigEndian.Uint32(data[4:]))}, data: data, next: headSize}
	length := binary.BigEndian.Uint32(data)
	r.show("command_length", strconv.FormatUint(uint64(length), 10))
	if len(data) < headSize {
		r.problem(fault.Malformed, fault.At("header", 0, len(data)), len(data), "the PDU ends inside its header")
		return r.PDU, nil
	}
	if int64(length) != int64(len(data)) {
		r.problem(fault.Wrong, fault.At("command_length", 0, 4), 0, "command_length is %d, but there are %d bytes", length, len(data))
	}
	r.Status, r.Sequence = Status(binary.BigEndian.Uint32(data[8:])), binary.BigEndian.Uint32(data[12:])
	r.show("command_status", r.Status.String())
	r.show("sequence_number", strconv.FormatUint(uint64(r.Sequence), 10))
	r.body()
	return r.PDU, nil
}

type parser struct {
	*PDU
	data []byte
	next int
}

func (r *parser) show(name, value string) { r.Fields = append(r.Fields, Field{name, value}) }

func (r *parser) problem(kind fault.Kind, field fault.Field, offset int, format string, args ...any) {
	r.Problems = append(r.Problems, fault.New(kind, field, offset, format, args...))
}

// take returns the next n bytes, or what is left of them.
func (r *parser) take(name string, n int) ([]byte, bool) {
	rest := r.data[r.next:]
	if n > len(rest) {
		r.problem(fault.Malformed, fault.At(name, r.next, len(r.data)), r.next, "%s needs %d bytes, but %d are left", name, n, len(rest))
	}
	got := min(n, len(rest))
	r.next += got
	return rest[:got:got], got == n
}

func (r *parser) body() {
	if !r.Command.IsKnown() {
		r.problem(fault.Wrong, fault.At("command_id", 4, 8), 4, "the command %s is not one of SMPP 3.4", r.Command)
	}
	if len(r.data) == headSize && r.Command.IsResponse() && r.Status != OK {
		return // a refusal needs no body
	}
	layout := r.layout()
	if len(layout) == 0 && len(r.data) > headSize {
		r.Raw = r.data[headSize:]
		return
	}
	for _, s := range layout {
		if !r.mandatory(s) {
			return
		}
	}
	for more := true; more && r.next < len(r.data); {
		more = r.optional()
	}
	if _, ok := r.TLV(MessagePayload); ok && len(r.Message.Short) > 0 {
		r.problem(fault.Forbidden, fault.At("message_payload", headSize, len(r.data)), headSize, "short_message and message_payload are both used")
	}
}

func (r *parser) mandatory(s slot) bool {
	at := r.next
	if at == len(r.data) {
		r.problem(fault.Missing, fault.Absent(s.name), at, "the PDU ends before %s", s.name)
		return false
	}
	r.next++
	var shown string
	size, whole := 0, true
	switch first := r.data[at]; {
	case s.octet != nil:
		*s.octet, shown = first, fmt.Sprintf("0x%02X", first)
	case s.data != nil:
		*s.data, whole = r.take(s.name, int(first))
		size, shown = int(first), hex.EncodeToString(*s.data)
	default:
		var value []byte
		if value, _, whole = bytes.Cut(r.data[at:], []byte{0}); !whole {
			r.problem(fault.Malformed, fault.At(s.name, at, len(r.data)), at, "no NUL ends %s", s.name)
		}
		*s.text, shown, size = string(value), string(value), len(value)+1
		r.next = at + size
	}
	if s.text == &r.Bind.Password && shown != "" {
		shown = "***"
	}
	r.show(s.name, shown)
	if whole && size > s.most {
		r.problem(fault.Malformed, fault.At(s.name, at, r.next), at, "%s takes %d bytes; at most %d are allowed", s.name, size, s.most)
	}
	return whole
}

func (r *parser) optional() bool {
	at := r.next
	head, whole := r.take("an optional parameter", 4)
	if !whole {
		return false
	}
	t := TLV{Tag: Tag(number(head[:2]))}
	t.Value, whole = r.take(t.Tag.String(), int(number(head[2:])))
	r.TLVs = append(r.TLVs, t)
	r.show(t.Tag.String(), t.text())
	if size := t.Tag.size(); whole && size > 0 && size != len(t.Value) {
		r.problem(fault.Malformed, fault.At(t.Tag.String(), at, r.next), at, "%s has %d bytes, not %d", t.Tag, len(t.Value), size)
	}
	return whole
}
