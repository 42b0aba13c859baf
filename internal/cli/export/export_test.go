package export

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"
)

func release(pairs ...string) fstest.MapFS {
	files := fstest.MapFS{}
	for i := 0; i < len(pairs); i += 2 {
		files[pairs[i]] = &fstest.MapFile{Data: []byte(pairs[i+1])}
	}
	return files
}

func put(t *testing.T, dir, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func expectChanges(t *testing.T, dir string, files fstest.MapFS, want Changes) {
	t.Helper()
	if got, err := Write(dir, files); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v and %v\nnot %+v", got, err, want)
	}
}

func TestAnUpgradeReplacesOnlyWhatTheUserHasNotTouched(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	names := []string{"a/both", "a/changed", "a/dropped", "a/dropped-edited", "a/edited", "a/same"}
	var first []string
	for _, name := range names {
		first = append(first, name, "one\n")
	}
	expectChanges(t, dir, release(first...), Changes{Written: names})
	for _, name := range []string{"a/both", "a/dropped-edited", "a/edited", "own", "taken"} {
		put(t, dir, name, "mine\n")
	}
	put(t, dir, "a/same", "one\r\n")

	second := release("a/both", "two\n", "a/changed", "two\n", "a/edited", "one\n", "a/same", "one\n", "b/added", "two\n", "taken", "two\n")
	expectChanges(t, dir, second, Changes{
		Written: []string{"a/changed", "b/added"}, Unchanged: []string{"a/same"}, Removed: []string{"a/dropped"},
		Edited:   []string{"a/both", "a/edited", "taken", "a/dropped-edited"},
		Outdated: []string{"a/both", "taken", "a/dropped-edited"},
	})
	for name, want := range map[string]string{
		"a/both": "mine\n", "a/dropped-edited": "mine\n", "a/edited": "mine\n", "own": "mine\n", "taken": "mine\n", "a/changed": "two\n", "a/dropped": "",
	} {
		if got, _ := os.ReadFile(filepath.Join(dir, name)); string(got) != want {
			t.Errorf("%s holds %q", name, got)
		}
	}

	// The user follows the advice: move aside, write again, and carry the edit over.
	for _, name := range []string{"a/both", "a/dropped-edited", "taken"} {
		if err := os.Remove(filepath.Join(dir, name)); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := Write(dir, second); err != nil {
		t.Fatal(err)
	}
	put(t, dir, "a/both", "two, and mine\n")
	expectChanges(t, dir, second, Changes{Unchanged: []string{"a/changed", "a/same", "b/added", "taken"}, Edited: []string{"a/both", "a/edited"}})
}

func TestAFolderThatCannotBeUsedIsRefused(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, ListName, "# a comment\n"+digestOf(nil)+"  ../elsewhere\n")
	for path, want := range map[string]string{dir: ListName + ":2: this is not a checksum", filepath.Join(dir, ListName): "is a file; name a folder"} {
		if _, err := Write(path, release("a", "one")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, not %q", err, want)
		}
	}
}

func TestTheListOfALaterVersionIsRefusedAndKept(t *testing.T) {
	dir := t.TempDir()
	const later = "version 2\n"
	put(t, dir, ListName, later)
	if _, err := Write(dir, release("a", "one")); err == nil || !strings.Contains(err.Error(), "a later mmspec is needed") {
		t.Errorf("got %v", err)
	}
	if got, _ := os.ReadFile(filepath.Join(dir, ListName)); string(got) != later {
		t.Errorf("the list holds %q", got)
	}
}
