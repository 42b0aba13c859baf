package cli_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/cli/export"
	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

func TestTheWrittenFeaturesAreTheEmbeddedOnesAndAnEditIsKept(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	if written := testkit.Main(t, "features", dir); written.Code != reports.ExitOK {
		t.Fatalf("exit %d: %s", written.Code, written.Stderr)
	}
	run := testkit.Main(t, "run", dir, "--only", "register-accepted")
	for _, s := range run.Scenarios {
		if !strings.HasPrefix(s.File, dir) {
			t.Fatalf("%s was not written", s.File)
		}
	}
	if run.Code != reports.ExitOK || len(run.Suite.Edited)+len(run.Suite.Added) > 0 {
		t.Errorf("exit %d with the suite %+v", run.Code, run.Suite)
	}

	edited := run.Scenarios[0].File
	testkit.Must(t, os.WriteFile(edited, []byte("# mine\n"), 0o600))
	if again := testkit.Main(t, "features", dir); again.Code != reports.ExitOK || !strings.Contains(again.Stdout, "kept "+edited) {
		t.Errorf("exit %d:\n%s", again.Code, again.Stdout)
	}
	testkit.Must(t, os.Remove(filepath.Join(dir, export.ListName)))
	if unsure := testkit.Main(t, "features", dir); unsure.Code != reports.ExitUsage || !strings.Contains(unsure.Stderr, "move each aside") {
		t.Errorf("without the list, exit %d:\n%s", unsure.Code, unsure.Stderr)
	}
	if testkit.Read(t, edited) != "# mine\n" {
		t.Error("the edit is lost")
	}
}
