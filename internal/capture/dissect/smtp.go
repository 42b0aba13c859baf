package dissect

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/support/recent"
	"github.com/mmspec/mmspec/internal/trace"
)

const maxMail = 48 << 20

// A mailSession is what the two sides of SMTP have to know of each other.
type mailSession struct {
	asked     []command // with pipelining, several await their replies
	envelope  trace.Envelope
	inMail    bool // MAIL has been seen, so the envelope is whole
	inData    bool
	chunks    []byte // of BDAT
	startsTLS bool
}

type command struct{ verb, path string }

// endOfMail stands for the last line or chunk of a mail among the commands.
const endOfMail = "."

var pathCommand = regexp.MustCompile(`(?is)^(?:MAIL FROM|RCPT TO) ?: *(?:<(.*)>|(\S*))(.*)$`)

// readSMTP makes a message of each mail, and of the reply to it.
func (h *half) readSMTP(in *bufio.Reader) {
	line, err := readLine(in, nil)
	isServer := smtpReply.Match(bytes.TrimSpace(line))
	for ; err == nil; line, err = readLine(in, nil) {
		switch text := strings.TrimRight(string(line), "\r\n"); {
		case isServer:
			h.reply(text)
		case h.mail.inData:
			err = h.readData(in, line)
		default:
			err = h.command(in, text)
		}
		if err != nil {
			break
		}
	}
	h.mail.asked, h.mail.inMail, h.mail.inData = nil, false, false
}

var errLongMail = errors.New("the mail is too large")

func readLine(in *bufio.Reader, line []byte) ([]byte, error) {
	for {
		piece, err := in.ReadSlice('\n')
		if line = append(line, piece...); len(line) > maxMail {
			return nil, errLongMail
		}
		if !errors.Is(err, bufio.ErrBufferFull) {
			return line, err
		}
	}
}

func (h *half) command(in *bufio.Reader, line string) error {
	s, words := &h.mail, append(strings.Fields(strings.ToUpper(line)), "", "", "")
	asked := command{verb: words[0]}
	switch m := pathCommand.FindStringSubmatch(line); {
	case m != nil:
		if asked.path = m[1] + m[2]; asked.verb == "MAIL" {
			s.envelope, s.inMail, s.chunks = trace.Envelope{From: asked.path}, true, nil
		} else {
			s.envelope.To = append(s.envelope.To[:min(len(s.envelope.To), maxQueue)], asked.path)
		}
		s.envelope.Read(asked.path, m[3])
	case asked.verb == "DATA":
		s.inData = true // unless the reply says otherwise
	case asked.verb == "BDAT":
		size, err := strconv.Atoi(words[1])
		if err != nil || size < 0 || size > maxMail-len(s.chunks) {
			return errLongMail
		}
		chunks := bytes.NewBuffer(s.chunks)
		if _, err := io.CopyN(chunks, in, int64(size)); err != nil {
			return err
		}
		if s.chunks = chunks.Bytes(); words[2] == "LAST" {
			h.endMail(s.chunks)
			return nil
		}
	}
	s.ask(asked)
	return nil
}

func (s *mailSession) ask(c command) { s.asked = recent.Add(s.asked, c, maxQueue) }

func (h *half) readData(in *bufio.Reader, line []byte) (err error) {
	data := []byte{}
	for string(line) != ".\r\n" {
		if data = append(data, bytes.TrimPrefix(line, []byte("."))...); len(data) > maxMail {
			return errLongMail
		}
		if line, err = readLine(in, line[:0]); err != nil {
			return err
		}
	}
	h.endMail(data)
	return nil
}

func (h *half) endMail(data []byte) {
	s := &h.mail
	if s.inMail {
		m := h.message(trace.Message, data)
		m.Envelope = s.envelope
		h.Message(m)
		s.ask(command{verb: endOfMail})
	}
	s.inMail, s.inData, s.chunks = false, false, nil
}

func (h *half) reply(line string) {
	s := &h.mail
	if len(s.asked) == 0 || !smtpReply.MatchString(line) || len(line) > 3 && line[3] == '-' {
		return
	}
	code, _ := strconv.Atoi(line[:3]) // the pattern has checked it
	asked := s.asked[0]
	switch s.asked = s.asked[1:]; {
	case asked.verb == "STARTTLS":
		s.startsTLS = code == 220
	case asked.verb == "DATA" && code >= 400:
		s.inData = false
	case asked.verb == "RCPT" && code >= 400:
		s.envelope.To = slices.DeleteFunc(slices.Clone(s.envelope.To), func(path string) bool { return path == asked.path })
	case asked.verb == endOfMail:
		m := h.message(trace.Message, nil)
		if m.Code, m.Envelope = code, s.envelope; code >= 400 {
			m.Note = strings.TrimSpace(line[3:])
		}
		h.Message(m)
	}
}
