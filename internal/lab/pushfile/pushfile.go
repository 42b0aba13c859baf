// Package pushfile makes the files that are pushed in sessions.
package pushfile

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/transport/msrpnet"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/pushsession"
)

// maxInline is the most content that is held in memory, and that a hook gets as data.
const maxInline = 1 << 20

// A File is content, and what shows that it has arrived unchanged.
type File struct {
	Part   hook.Part
	Sum    msrp.Gap
	SHA256 string

	onDisk *os.File // nil if the part has the data
}

// New makes content that no file of another name has. Each stretch of it says where it belongs, and holds
// what looks like the end of a frame. Unless it is text, it also holds every byte value. The caller closes the file.
func New(name, contentType string, size int64) (File, error) {
	f := File{Part: hook.Part{Name: name, ContentType: contentType}}
	var kept bytes.Buffer
	var sink io.Writer = &kept
	if size > maxInline {
		var err error
		if f.onDisk, err = os.CreateTemp("", hook.FilePrefix); err != nil {
			return File{}, err
		}
		sink = f.onDisk
		f.Part.Path = f.onDisk.Name()
	}
	digest := sha256.New()
	if err := writeContent(io.MultiWriter(sink, digest, &f.Sum), f.Part, size); err != nil {
		return File{}, errors.Join(err, f.Close())
	}
	f.SHA256 = hex.EncodeToString(digest.Sum(nil))
	if f.onDisk == nil {
		f.Part.Data = append([]byte{}, kept.Bytes()...)
	}
	return f, nil
}

func writeContent(sink io.Writer, about hook.Part, size int64) error {
	var filler []byte
	for b := range 256 {
		if about.ContentType == media.BinaryType || b >= ' ' && b <= '~' {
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

// Message returns the file as the simulated sender sends it, in the session of an INVITE.
func (f File) Message(style pushsession.Style, invite *sip.Message) msrpnet.Message {
	file := pushsession.File{Name: f.Part.Name, Type: f.Part.ContentType, Content: bytes.NewReader(f.Part.Data), Size: f.Sum.Size}
	if f.onDisk != nil {
		file.Content = io.NewSectionReader(f.onDisk, 0, f.Sum.Size)
	}
	return file.Message(style, invite)
}

// Close removes the file from the disk, if it was too large for memory.
func (f File) Close() error {
	if f.onDisk == nil {
		return nil
	}
	return errors.Join(f.onDisk.Close(), os.Remove(f.onDisk.Name()))
}
