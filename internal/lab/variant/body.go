package variant

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
)

// Octets are bytes that are written in hexadecimal, with any spaces.
type Octets []byte

// UnmarshalText reads the digits.
func (o *Octets) UnmarshalText(text []byte) (err error) {
	*o, err = hex.DecodeString(strings.Join(strings.Fields(string(text)), ""))
	return err
}

// changeBody applies Body and Chunk to an HTTP message.
func (e *Edit) changeBody(message []byte) []byte {
	head, body, _ := bytes.Cut(message, []byte("\r\n\r\n"))
	if e.Body == nil && (e.Chunk == 0 || len(body) == 0) {
		return message
	}
	if e.Body != nil {
		body = e.Body
	}
	lines := slices.DeleteFunc(bytes.Split(head, []byte("\r\n")), contentLength.Match)
	head = bytes.Join(lines, []byte("\r\n"))
	if e.Chunk == 0 {
		return fmt.Appendf(head, "\r\nContent-Length: %d\r\n\r\n%s", len(body), body)
	}
	head = append(head, "\r\nTransfer-Encoding: chunked\r\n\r\n"...)
	for chunk := range slices.Chunk(body, e.Chunk) {
		head = fmt.Appendf(head, "%x\r\n%s\r\n", len(chunk), chunk)
	}
	return append(head, "0\r\n\r\n"...)
}
