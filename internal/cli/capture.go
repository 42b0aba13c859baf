package cli

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/netip"
	"os"
	"time"

	"github.com/mmspec/mmspec/internal/capture"
	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/capture/dissect"
	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/protocols"
	"github.com/mmspec/mmspec/internal/runner"
	"github.com/mmspec/mmspec/internal/trace"
)

const keyLogUsage = "the `FILE` with the secrets of TLS in a capture, as \"mmspec run --keylog\" or SSLKEYLOGFILE gives"

// captureFlags are those of "check" that bear on captures.
type captureFlags struct {
	sut    []string
	keyLog string
}

func (f captureFlags) scanner(request runRequest) (s offline.Scanner, err error) {
	s.Reader = protocols.All().Reader(request.Profile)
	for _, text := range f.sut {
		at, err := netip.ParseAddrPort(text)
		if host, hostErr := netip.ParseAddr(text); hostErr == nil {
			at = netip.AddrPortFrom(host, 0)
		} else if err != nil {
			return s, fmt.Errorf("--sut: %q is not an address; allowed: an IP address, with or without a port, such as 192.0.2.1 or [2001:db8::1]:5060", text)
		}
		s.SUT = append(s.SUT, netip.AddrPortFrom(at.Addr().Unmap().WithZone(""), at.Port()))
	}
	s.Keys, err = readKeys(f.keyLog)
	return s, err
}

func readKeys(path string) (dissect.Keys, error) {
	if path == "" {
		return nil, nil
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("--keylog: %w", err)
	}
	defer f.Close()
	keys, err := dissect.ParseKeys(f)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return keys, nil
}

// words returns the flags as they are to be typed again.
func (f captureFlags) words() (words []string) {
	for _, address := range f.sut {
		words = append(words, "--sut", address)
	}
	if f.keyLog != "" {
		words = append(words, "--keylog", f.keyLog)
	}
	return words
}

func splitCaptures(paths []string) (captures, others []string) {
	for _, path := range paths {
		if capture.Is(path) {
			captures = append(captures, path)
		} else {
			others = append(others, path)
		}
	}
	return captures, others
}

func addCaptures(ctx context.Context, check *runner.Check, paths []string, scanner offline.Scanner) error {
	var errs []error
	for _, path := range paths {
		f, err := os.Open(path)
		if err == nil {
			err = check.AddCapture(ctx, path, f, scanner)
			f.Close()
		}
		if err != nil {
			errs = append(errs, fmt.Errorf("%s: %w", path, err))
		}
	}
	return errors.Join(errs...)
}

// decodeCapture shows each message as soon as it is found. The JSON is whole even if the capture is not.
func (a *app) decodeCapture(ctx context.Context, path, keyLog string, asJSON bool) error {
	keys, err := readKeys(keyLog)
	if err != nil {
		return err
	}
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	defer context.AfterFunc(ctx, func() { f.Close() })()
	out, count := bufio.NewWriter(a.Out), 0
	reader := protocols.All().Reader(nil)
	stats, err := dissect.Reader{Codecs: reader.Codecs, Keys: keys, Message: func(m *dissect.Message) {
		if m.Kind == trace.Message && m.Data != nil {
			count++
			reader.Formats.Read(&m.Record)
			_, _ = out.Write(shown(reader.Decoder, m, asJSON, count == 1)) // Flush has the error
		}
	}}.Read(f)
	if asJSON && count > 0 {
		fmt.Fprint(out, "\n]\n")
	}
	if flushErr := out.Flush(); flushErr != nil || ctx.Err() != nil {
		return errors.Join(flushErr, ctx.Err())
	}
	for _, remark := range stats.Remarks() {
		a.complain(fmt.Errorf("%s: %s", path, remark))
	}
	if err == nil && count == 0 {
		err = fmt.Errorf("no message of a known protocol was found in its %d frames", stats.Frames)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func shown(decoder decode.Decoder, m *dissect.Message, asJSON, first bool) []byte {
	message := decoder.Record(&m.Record).Message()
	message.Place = decode.Place{Frame: m.Frame, Time: m.At, From: m.From.Addr, To: m.To.Addr, Transport: m.Transport}
	if !asJSON {
		heading := fmt.Sprintf("Frame %d  %s  %s -> %s  %s\n", m.Frame, m.At.Format(time.RFC3339Nano), m.From.Addr, m.To.Addr, m.Transport)
		if !first {
			heading = "\n" + heading
		}
		return []byte(heading + message.Text())
	}
	list, err := decode.JSON(message)
	if err != nil { // only a time beyond the year 9999 does not marshal
		message.Time = time.Time{}
		list, _ = decode.JSON(message)
	}
	if list = bytes.TrimSuffix(list, []byte("\n]\n")); !first {
		list[0] = ','
	}
	return list
}
