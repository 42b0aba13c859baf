package testkit

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/cli"
)

// Serve runs "mmspec serve" in this process until the test ends or stop is called. It returns once that listens.
func Serve(tb testing.TB, args ...string) (stop func()) {
	tb.Helper()
	ctx, cancel := context.WithCancel(tb.Context())
	stdout, writer := io.Pipe()
	var stderr bytes.Buffer
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer writer.Close()
		cli.Main(ctx, append([]string{"serve"}, args...), cli.Streams{Out: writer, Err: &stderr})
	}()
	stop = func() {
		cancel()
		<-done
	}
	tb.Cleanup(stop)
	if !AwaitLine(stdout, "# Serving") {
		tb.Fatalf("serve ended: %s", &stderr)
	}
	return stop
}

// AwaitLine reads until a line holds the text, and discards all that follows. It reports false if the output ends first.
func AwaitLine(output io.Reader, text string) bool {
	for lines := bufio.NewScanner(output); lines.Scan(); {
		if strings.Contains(lines.Text(), text) {
			go io.Copy(io.Discard, output) //nolint:errcheck // it only keeps the writer from blocking
			return true
		}
	}
	return false
}
