// Package testkit holds what the tests of several packages need to run the command line.
package testkit

import (
	"bytes"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/mmspec/mmspec/internal/cli"
	"github.com/mmspec/mmspec/internal/support/pki"
	"github.com/mmspec/mmspec/reports"
)

// Must ends the test if err is not nil.
func Must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// Port returns a port that is free for UDP and TCP. It lies below the range that the kernel hands out.
func Port(tb testing.TB) int {
	tb.Helper()
	const first, count = 10000, 6000
	for range 100 {
		// Whoever holds port+count owns the port, so that no other test takes it before it is bound.
		port := first + rand.IntN(count)
		claim, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", port+count))
		if err != nil {
			continue
		}
		if tb.Cleanup(func() { claim.Close() }); isFree(fmt.Sprint("127.0.0.1:", port)) {
			return port
		}
	}
	tb.Fatal("no free port")
	return 0
}

func isFree(address string) bool {
	// A child that is forked meanwhile would hold the port until it has started.
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	stream, err := net.Listen("tcp", address)
	if err != nil {
		return false
	}
	defer stream.Close()
	datagrams, err := net.ListenPacket("udp", address)
	return err == nil && datagrams.Close() == nil
}

// File writes a file into a new folder, and returns its path.
func File(tb testing.TB, name, text string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	Must(tb, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// Certificate writes a self-signed certificate for the names, and returns the paths of it and its key.
func Certificate(tb testing.TB, names ...string) (certificate, key string) {
	tb.Helper()
	made, err := pki.SelfSigned(names...)
	Must(tb, err)
	der, err := x509.MarshalPKCS8PrivateKey(made.PrivateKey)
	Must(tb, err)
	return File(tb, "cert.pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: made.Certificate[0]}))),
		File(tb, "key.pem", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: der})))
}

// Shared returns a path in the reference material, which lies around $MMSPEC_CORPUS, or skips the test.
func Shared(tb testing.TB, path string) string {
	tb.Helper()
	corpus := os.Getenv("MMSPEC_CORPUS")
	if corpus == "" {
		tb.Skip("MMSPEC_CORPUS does not name the corpus folder of the reference material")
	}
	return filepath.Join(corpus, "..", path)
}

// A Run is what a command left behind.
type Run struct {
	Code             int
	Stdout, Stderr   string
	Dir              string
	*reports.Results // nil if it wrote none
}

// Main runs the command line in this process. A run, selftest or check writes into a new folder.
func Main(tb testing.TB, args ...string) Run {
	tb.Helper()
	run := Run{Dir: tb.TempDir()}
	if len(args) > 0 && slices.Contains([]string{"run", "selftest", "check"}, args[0]) && !slices.Contains(args, "--out") {
		args = append(slices.Clone(args), "--out", run.Dir)
	}
	var stdout, stderr bytes.Buffer
	run.Code = cli.Main(tb.Context(), args, cli.Streams{In: strings.NewReader(""), Out: &stdout, Err: &stderr})
	run.Stdout, run.Stderr, run.Results = stdout.String(), stderr.String(), Results(tb, run.Dir)
	return run
}

// Results reads the results.json in a folder, or returns nil if there is none.
func Results(tb testing.TB, dir string) *reports.Results {
	tb.Helper()
	data, err := os.ReadFile(filepath.Join(dir, "results.json"))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	results := &reports.Results{}
	Must(tb, errors.Join(err, json.Unmarshal(data, results)))
	return results
}

// Expect checks that just the given requirements have the verdict.
func (r Run) Expect(tb testing.TB, verdict reports.Verdict, ids ...string) {
	tb.Helper()
	if r.Results == nil {
		tb.Fatalf("no results; exit code %d\n%s", r.Code, r.Stderr)
	}
	for _, q := range r.Requirements {
		if (q.Verdict == verdict) != slices.Contains(ids, q.ID) {
			tb.Errorf("%s is %s (%s); want %s for just %v", q.ID, q.Verdict, q.Reason, verdict, ids)
		}
	}
}

// Includes checks that at least the given requirements have the verdict.
func (r Run) Includes(tb testing.TB, verdict reports.Verdict, ids ...string) {
	tb.Helper()
	if r.Results == nil {
		tb.Fatalf("no results; exit code %d\n%s", r.Code, r.Stderr)
	}
	for _, id := range ids {
		if q := r.Find(id); q.Verdict != verdict {
			tb.Errorf("%s is %s (%s); want %s", id, q.Verdict, q.Reason, verdict)
		}
	}
}

// Read returns the text of a file.
func Read(tb testing.TB, path string) string {
	tb.Helper()
	data, err := os.ReadFile(path)
	Must(tb, err)
	return string(data)
}
