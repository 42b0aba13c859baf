package mm10plug

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"

	"github.com/mmspec/mmspec/internal/capture/dissect"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/wire/diameter"
)

// ppid marks Diameter on SCTP.
const ppid = 46

func codecs() []dissect.Codec {
	return []dissect.Codec{{
		Protocol: diametertrace.Protocol, IsLasting: true, PPID: ppid, StartsBinary: startsDiameter, Follow: dissect.Frames(readDiameter).Follow,
	}}
}

func startsDiameter(data []byte) bool {
	const reserved, firstCommand, lastCommand = 0x0f, 256, 1 << 10
	size, command := diameter.Length(data), binary.BigEndian.Uint32(data[4:])&0xffffff
	isCommand := command >= firstCommand && command < lastCommand || command >= 1<<23
	return data[0] == 1 && size >= diameter.HeaderSize && size%4 == 0 && data[4]&reserved == 0 && isCommand
}

var errLength = errors.New("the length cannot be true")

func readDiameter(in *bufio.Reader) ([]byte, error) {
	var frame bytes.Buffer
	if _, err := io.CopyN(&frame, in, diameter.HeaderSize); err != nil {
		return frame.Bytes(), err
	}
	size := diameter.Length(frame.Bytes())
	if size < diameter.HeaderSize {
		return frame.Bytes(), errLength
	}
	_, err := io.CopyN(&frame, in, int64(size-diameter.HeaderSize))
	return frame.Bytes(), err
}
