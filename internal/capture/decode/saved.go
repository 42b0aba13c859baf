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
)

// Change replaces the data and, if that makes a difference, notes why.
func (f *File) Change(data []byte, note string) {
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
		if bytes.HasPrefix(start, []byte(mark)) || IsText(start) && utf8.RuneCount(start) == len(start) {
			text, _ := wide.NewDecoder().Bytes(f.Data) // what is invalid becomes U+FFFD
			f.Change(bytes.TrimLeft(text, mark), "converted from "+wide.name)
			return
		}
	}
	f.Change(bytes.TrimLeft(f.Data, mark), "a byte-order mark was dropped")
}

// A mailbox file puts a "From " line before each mail.
var preamble = regexp.MustCompile(`^(?:[ \t]*\r?\n)*(?:From [^:\s].*\n)?`)

// toLines mends line ends that no protocol uses, and drops what stands before the message.
func (f *File) toLines() {
	end := bytes.IndexByte(f.Data, '\n')
	switch {
	case end < 0 && IsText(f.Data):
		f.Change(bytes.ReplaceAll(f.Data, []byte("\r"), []byte("\n")), "CR line ends were read as LF")
	case end > 0 && bytes.HasSuffix(f.Data[:end], []byte("\r\r")):
		f.LineEndsLost = true
		f.Change(bytes.ReplaceAll(f.Data, []byte("\r\r\n"), []byte("\r\n")), "CR CR LF line ends were read as CRLF")
	}
	if rest := f.Data[len(preamble.Find(f.Data)):]; f.decoder.text(rest).Protocol != "" {
		f.Change(rest, "the lines before the message were dropped")
	}
}

// RestoreCRLF undoes saving with LF line ends. A head with any CR in it was not saved that way.
// The function, if there is one, says whether the body lost its CRs too, as a body may have had none.
func (f *File) RestoreCRLF(bodyToo func(head, body, restored []byte) bool) {
	head, body, _ := bytes.Cut(f.Data, []byte("\n\n"))
	if bytes.Contains(head, []byte("\r")) || !bytes.Contains(f.Data, []byte("\n")) {
		return
	}
	head = append(bytes.ReplaceAll(bytes.TrimSuffix(head, []byte("\n")), []byte("\n"), []byte("\r\n")), "\r\n\r\n"...)
	if restored := WithCRLF(body); bodyToo == nil || bodyToo(head, body, restored) {
		body = restored
	}
	f.LineEndsLost = true
	f.Change(append(head, body...), "LF line ends were read as CRLF")
}

// FitsLength reports whether a Content-Length speaks for the body with CRs restored, and against the one that was saved.
func FitsLength(length string, body, restored []byte) bool {
	size, err := strconv.Atoi(length)
	if err != nil {
		return IsText(body)
	}
	// An editor may have added a line end.
	fits := func(b []byte) bool { return size >= len(bytes.TrimRight(b, "\r\n")) && size <= len(b) }
	return !fits(body) && (fits(restored) || IsText(body))
}

// WithCRLF gives each line of text a CRLF. In binary content an LF is data, unless a MIME boundary follows.
func WithCRLF(body []byte) []byte {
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

// IsText reports whether the bytes are UTF-8 without control characters.
func IsText(data []byte) bool { return utf8.Valid(data) && !hasControls(data) }
