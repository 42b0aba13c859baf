package mm4plug

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/capture/dissect"
	"github.com/mmspec/mmspec/internal/support/recent"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
)

func codecs() []dissect.Codec {
	return []dissect.Codec{{Protocol: mailtrace.Protocol, StartsText: startsSMTP, Follow: func() dissect.Stream { return &mailSession{} }}}
}

var (
	smtpCommand = regexp.MustCompile(`^(?i:[EL]HLO |HELO |MAIL FROM ?:)`)
	smtpReply   = regexp.MustCompile(`^[2-5]\d\d(?:[ -]|$)`)
)

func startsSMTP(s dissect.Start) bool {
	isGreeting := s.Aligned && bytes.HasPrefix(s.Line, []byte("220"))
	return smtpCommand.Match(s.Line) || smtpReply.Match(s.Line) && (s.SoFar == mailtrace.Protocol || isGreeting)
}

// Gap has nothing to do: the side that is being read forgets the transaction when it ends.
func (s *mailSession) Gap() {}

const maxMail = 48 << 20

// A mailSession is what the two sides of SMTP have to know of each other.
type mailSession struct {
	asked    []command // with pipelining, several await their replies
	envelope trace.Envelope
	inMail   bool // MAIL has been seen, so the envelope is whole
	inData   bool
	chunks   []byte // of BDAT
}

type command struct{ verb, path string }

// endOfMail stands for the last line or chunk of a mail among the commands.
const endOfMail = "."

var pathCommand = regexp.MustCompile(`(?is)^(?:MAIL FROM|RCPT TO) ?: *(?:<(.*)>|(\S*))(.*)$`)

// Read makes a message of each mail, and of the reply to it.
func (s *mailSession) Read(h *dissect.Half, in *bufio.Reader) {
	line, err := readLine(in, nil)
	isServer := smtpReply.Match(bytes.TrimSpace(line))
	for ; err == nil; line, err = readLine(in, nil) {
		switch text := strings.TrimRight(string(line), "\r\n"); {
		case isServer:
			s.reply(h, text)
		case s.inData:
			err = s.readData(h, in, line)
		default:
			err = s.command(h, in, text)
		}
		if err != nil {
			break
		}
	}
	s.asked, s.inMail, s.inData = nil, false, false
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

func (s *mailSession) command(h *dissect.Half, in *bufio.Reader, line string) error {
	words := append(strings.Fields(strings.ToUpper(line)), "", "", "")
	asked := command{verb: words[0]}
	switch m := pathCommand.FindStringSubmatch(line); {
	case m != nil:
		if asked.path = m[1] + m[2]; asked.verb == "MAIL" {
			s.envelope, s.inMail, s.chunks = trace.Envelope{From: asked.path}, true, nil
		} else {
			s.envelope.To = append(s.envelope.To[:min(len(s.envelope.To), dissect.MaxQueue)], asked.path)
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
			s.endMail(h, s.chunks)
			return nil
		}
	}
	s.ask(asked)
	return nil
}

func (s *mailSession) ask(c command) { s.asked = recent.Add(s.asked, c, dissect.MaxQueue) }

func (s *mailSession) readData(h *dissect.Half, in *bufio.Reader, line []byte) (err error) {
	data := []byte{}
	for string(line) != ".\r\n" {
		if data = append(data, bytes.TrimPrefix(line, []byte("."))...); len(data) > maxMail {
			return errLongMail
		}
		if line, err = readLine(in, line[:0]); err != nil {
			return err
		}
	}
	s.endMail(h, data)
	return nil
}

func (s *mailSession) endMail(h *dissect.Half, data []byte) {
	if s.inMail {
		m := h.NewMessage(data)
		m.Envelope = s.envelope
		h.Emit(m)
		s.ask(command{verb: endOfMail})
	}
	s.inMail, s.inData, s.chunks = false, false, nil
}

func (s *mailSession) reply(h *dissect.Half, line string) {
	if len(s.asked) == 0 || !smtpReply.MatchString(line) || len(line) > 3 && line[3] == '-' {
		return
	}
	code, _ := strconv.Atoi(line[:3]) // the pattern has checked it
	asked := s.asked[0]
	switch s.asked = s.asked[1:]; {
	case asked.verb == "STARTTLS" && code == 220:
		h.ExpectTLS()
	case asked.verb == "DATA" && code >= 400:
		s.inData = false
	case asked.verb == "RCPT" && code >= 400:
		s.envelope.To = slices.DeleteFunc(slices.Clone(s.envelope.To), func(path string) bool { return path == asked.path })
	case asked.verb == endOfMail:
		m := h.NewMessage(nil)
		if m.Code, m.Envelope = code, s.envelope; code >= 400 {
			m.Note = strings.TrimSpace(line[3:])
		}
		h.Emit(m)
	}
}
