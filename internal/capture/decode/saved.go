package decode

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

func (f *File) change(data []byte, note string) {
	if !bytes.Equal(f.Data, data) {
		f.Data, f.Notes = data, append(f.Notes, note)
	}
}

// toUTF8 goes by a byte-order mark, or else by the NULs that ASCII has in a wide encoding.
func (f *File) toUTF8() {
	const mark = "\uFEFF"
	for _, wide := range []struct {
		name string
		encoding.Encoding
	}{
		{"UTF-32", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)}, {"UTF-32", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
		{"UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)}, {"UTF-16", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
	} {
		start, _ := wide.NewDecoder().Bytes(f.Data[:min(len(f.Data), 16)])
		if bytes.HasPrefix(start, []byte(mark)) || isText(start) && utf8.RuneCount(start) == len(start) {
			text, _ := wide.NewDecoder().Bytes(f.Data) // what is invalid becomes U+FFFD
			f.change(bytes.TrimLeft(text, mark), "converted from "+wide.name)
			return
		}
	}
	f.change(bytes.TrimLeft(f.Data, mark), "a byte-order mark was dropped")
}

// A mailbox file puts a "From " line before each mail.
var preamble = regexp.MustCompile(`^(?:[ \t]*\r?\n)*(?:From [^:\s].*\n)?`)

// toLines mends line ends that no protocol uses, and drops what stands before the message.
func (f *File) toLines() {
	end := bytes.IndexByte(f.Data, '\n')
	switch {
	case end < 0 && isText(f.Data):
		f.change(bytes.ReplaceAll(f.Data, []byte("\r"), []byte("\n")), "CR line ends were read as LF")
	case end > 0 && bytes.HasSuffix(f.Data[:end], []byte("\r\r")):
		f.LineEndsLost = true
		f.change(bytes.ReplaceAll(f.Data, []byte("\r\r\n"), []byte("\r\n")), "CR CR LF line ends were read as CRLF")
	}
	if rest := f.Data[len(preamble.Find(f.Data)):]; textProtocol(rest) != "" {
		f.change(rest, "the lines before the message were dropped")
	}
}

// restoreCRLF undoes saving with LF line ends. A head with any CR in it was not saved that way.
func (f *File) restoreCRLF() {
	head, body, _ := bytes.Cut(f.Data, []byte("\n\n"))
	if bytes.Contains(head, []byte("\r")) || !bytes.Contains(f.Data, []byte("\n")) {
		return
	}
	head = append(bytes.ReplaceAll(bytes.TrimSuffix(head, []byte("\n")), []byte("\n"), []byte("\r\n")), "\r\n\r\n"...)
	if restored := withCRLF(body); f.prefers(head, body, restored) {
		body = restored
	}
	f.LineEndsLost = true
	f.change(append(head, body...), "LF line ends were read as CRLF")
}

// prefers reports whether the body lost its CRs too. Its framing knows best, as a body may have had none.
func (f *File) prefers(head, body, restored []byte) bool {
	var length string
	switch f.Protocol {
	case SIP:
		if m, err := sip.Parse(head); err == nil {
			length = m.Get("Content-Length")
		}
	case HTTP:
		if m, err := httpmsg.Parse(slices.Concat(head, restored)); err == nil {
			if length = m.Get("Content-Length"); m.IsChunked() {
				return len(m.Problems) == 0
			}
		}
	default:
		return true
	}
	size, err := strconv.Atoi(length)
	if err != nil {
		return isText(body)
	}
	// An editor may have added a line end.
	fits := func(b []byte) bool { return size >= len(bytes.TrimRight(b, "\r\n")) && size <= len(b) }
	return !fits(body) && (fits(restored) || isText(body))
}

// withCRLF gives each line of text a CRLF. In binary content an LF is data, unless a MIME boundary follows.
func withCRLF(body []byte) []byte {
	var out []byte
	binary := false
	for line := range bytes.Lines(body) {
		body = body[len(line):]
		boundaryNext := bytes.HasPrefix(body, []byte("--"))
		binary = (binary || hasControls(line)) && !boundaryNext
		if text, ended := bytes.CutSuffix(line, []byte("\n")); ended && !binary && !bytes.HasSuffix(text, []byte("\r")) {
			out = append(append(out, text...), "\r\n"...)
		} else {
			out = append(out, line...)
		}
	}
	return out
}

func hasControls(data []byte) bool {
	return slices.ContainsFunc(data, func(b byte) bool { return b < ' ' && !bytes.ContainsRune([]byte("\t\n\r\f\x1B"), rune(b)) })
}

func isText(data []byte) bool { return utf8.Valid(data) && !hasControls(data) }
