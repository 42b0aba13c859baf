//go:build interop

package interop

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
)

// need fails rather than skips, so that CI cannot go green without the program.
func need(tb testing.TB, program, debianPackage string) {
	tb.Helper()
	if _, err := exec.LookPath(program); err != nil {
		tb.Fatalf("%s is not installed; it is in Debian's package %s", program, debianPackage)
	}
}

func example(tb testing.TB, path string) string {
	tb.Helper()
	absolute, err := filepath.Abs(filepath.Join("..", "examples", path))
	testkit.Must(tb, err)
	return absolute
}

// stop lets a server end its children before it goes.
func stop(server *exec.Cmd) {
	_ = server.Process.Signal(os.Interrupt)
	_ = server.Wait() // it reports the signal
}
