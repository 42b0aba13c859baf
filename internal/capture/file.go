// Package capture reads pcap and pcapng files down to datagrams and the bytes of streams.
package capture

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

const ngMagic = "\x0a\x0d\x0d\x0a"

// maxFrame is the size of the largest frame. Offload can make one far larger than the link's MTU.
const maxFrame = 512 << 10

// A Frame is a packet's place in its file.
type Frame struct {
	Number int // from 1, as in Wireshark
	At     time.Time
}

// Is reports whether a regular file is a capture, as it is or in gzip.
func Is(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false // a pipe would lose what is read here
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	_, magic := unpack(f)
	return slices.Contains([]string{ngMagic, "\xd4\xc3\xb2\xa1", "\xa1\xb2\xc3\xd4", "\x4d\x3c\xb2\xa1", "\xa1\xb2\x3c\x4d"}, magic)
}

func unpack(in io.Reader) (*bufio.Reader, string) {
	r := bufio.NewReaderSize(in, 64<<10)
	if start, _ := r.Peek(2); bytes.Equal(start, []byte("\x1f\x8b")) {
		if unpacked, err := gzip.NewReader(r); err == nil {
			r = bufio.NewReaderSize(unpacked, 64<<10)
		}
	}
	magic, _ := r.Peek(4) // a file that is shorter has none
	return r, string(magic)
}

// A source returns the next packet, whose bytes last until it is called again.
type source func() ([]byte, gopacket.CaptureInfo, layers.LinkType, error)

func open(in io.Reader) (source, error) {
	r, magic := unpack(in)
	if magic == ngMagic {
		ng, err := pcapgo.NewNgReader(&boundedBlocks{in: r}, pcapgo.NgReaderOptions{WantMixedLinkType: true})
		return func() ([]byte, gopacket.CaptureInfo, layers.LinkType, error) {
			data, info, err := ng.ZeroCopyReadPacketData()
			if err != nil {
				return nil, info, 0, err
			}
			link, _ := info.AncillaryData[0].(layers.LinkType)
			return data, info, link, nil
		}, err
	}
	classic, err := pcapgo.NewReader(r)
	if err != nil {
		return nil, err
	}
	classic.SetSnaplen(maxFrame) // the header's may be too small for the frames, or huge
	return func() ([]byte, gopacket.CaptureInfo, layers.LinkType, error) {
		data, info, err := classic.ZeroCopyReadPacketData()
		if errors.Is(err, io.EOF) && info.CaptureLength > 0 {
			err = io.ErrUnexpectedEOF
		}
		return data, info, classic.LinkType(), err
	}, nil
}

// Read passes a capture to the sink. After an error, the sink has had all that came before the damage.
func Read(in io.Reader, sink Sink) (Stats, error) {
	r := newReader(sink)
	next, err := open(in)
	for err == nil {
		var data []byte
		var info gopacket.CaptureInfo
		var link layers.LinkType
		if data, info, link, err = next(); err == nil {
			r.Frames++
			r.frame = Frame{r.Frames, info.Timestamp}
			r.link(link, data)
		} else if errors.Is(err, io.EOF) {
			r.finish()
			return r.Stats, nil
		}
	}
	r.finish()
	place := "before its first frame"
	if r.Frames > 0 {
		place = fmt.Sprint("after frame ", r.Frames)
	}
	if errors.Is(err, errCut) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return r.Stats, fmt.Errorf("%w %s", errCut, place)
	}
	return r.Stats, fmt.Errorf("the capture is damaged %s: %w", place, err)
}
