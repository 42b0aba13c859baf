package runner

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/runner/gate"
)

// The files that a user types or hands over: a feature file, a baseline, and the results of a run.
func FuzzReadFiles(f *testing.F) {
	kit, err := Load()
	must(f, err)
	f.Add([]byte("Feature: f\n@sut:hsp @id:a\nScenario Outline: s\n When Alice registers\n Then the HSP answers <s>\n Examples:\n |s|\n |200|\n"))
	f.Add([]byte("version: 1\nfaults:\n  # why\n  - {requirement: MM10-5-1, verdict: fail}\n"))
	f.Add([]byte(`{"schema": 1, "requirements": [{"id": "A-1", "verdict": "fail"}], "scenarios": [{"id": "a", "verdict": "pass"}]}`))
	path := filepath.Join(f.TempDir(), "typed.feature")
	f.Fuzz(func(t *testing.T, text []byte) {
		must(t, os.WriteFile(path, text, 0o600))
		_, feature := kit.loader().Paths([]string{path})
		_, baseline := gate.LoadBaseline(path)
		_, results := gate.ReadResults(path)
		for _, err := range []error{feature, baseline, results} {
			if err != nil && !strings.Contains(err.Error(), "typed.feature") {
				t.Errorf("the error does not name the file: %v", err)
			}
		}
	})
}
