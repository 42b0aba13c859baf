package bundle

import (
	"bytes"
	"crypto/ed25519"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contents(t *testing.T) Contents {
	t.Helper()
	dir := t.TempDir()
	must(t, os.CopyFS(dir, fstest.MapFS{
		resultsName:      {Data: []byte(`{"schema": 1, "requirements": [{"id": "A-1", "verdict": "fail"}]}`)},
		"evidence/a.txt": {Data: []byte("SIP/2.0 200 OK")},
	}))
	return Contents{Dir: dir, Files: []string{resultsName, "evidence/a.txt"}, Profile: []byte("role: hsp")}
}

func keyOf(seed byte) ed25519.PrivateKey {
	return ed25519.NewKeyFromSeed(bytes.Repeat([]byte{seed}, ed25519.SeedSize))
}

func signed(t *testing.T) fstest.MapFS {
	t.Helper()
	c, files := contents(t), fstest.MapFS{}
	must(t, Write(c, keyOf(1)))
	dir := os.DirFS(filepath.Join(c.Dir, Folder))
	must(t, fs.WalkDir(dir, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[name] = &fstest.MapFile{}
			files[name].Data, err = fs.ReadFile(dir, name)
		}
		return err
	}))
	if v, err := Verify(files, keyOf(1).Public().(ed25519.PublicKey)); err != nil || v.Files != 3 || len(files) != 5 {
		t.Fatalf("%+v, %v", v, err)
	}
	return files
}

func TestChangingAnyByteIsFound(t *testing.T) {
	files := signed(t)
	for name, file := range files {
		for i := range file.Data {
			for _, bits := range []byte{0x01, 0x20, 0x80} {
				file.Data[i] ^= bits
				if _, err := Verify(files, nil); err == nil {
					t.Errorf("%s verifies with byte %d changed by %#x", name, i, bits)
				}
				file.Data[i] ^= bits
			}
		}
	}
}

func TestChangingTheFilesIsFound(t *testing.T) {
	original := signed(t)
	for name, file := range original {
		for change, replacement := range map[string]*fstest.MapFile{
			"removed":     nil,
			"longer":      {Data: append(bytes.Clone(file.Data), '\n')},
			"shorter":     {Data: file.Data[:len(file.Data)-1]},
			"made a link": {Data: []byte(resultsName), Mode: fs.ModeSymlink},
		} {
			files := maps.Clone(original)
			if files[name] = replacement; replacement == nil {
				delete(files, name)
			}
			if _, err := Verify(files, nil); err == nil {
				t.Errorf("it verifies with %s %s", name, change)
			}
		}
	}
	if _, err := Verify(original, keyOf(2).Public().(ed25519.PublicKey)); err == nil || !strings.Contains(err.Error(), "not by the given key") {
		t.Errorf("with another key: %v", err)
	}
	original["evidence/\x1b[2J.txt"] = &fstest.MapFile{}
	if _, err := Verify(original, nil); err == nil || err.Error() != `"evidence/\x1b[2J.txt" has been added` {
		t.Errorf("with one more file: %v", err)
	}
}

func TestAFailedWriteLeavesWhatWasThere(t *testing.T) {
	c := contents(t)
	must(t, Write(c, keyOf(1)))
	must(t, Write(c, keyOf(2)))
	c.Files = append(c.Files, "gone.txt")
	if Write(c, keyOf(3)) == nil {
		t.Error("a file is missing, and there is no error")
	}
	target := filepath.Join(c.Dir, Folder)
	_, err := Verify(os.DirFS(target), keyOf(2).Public().(ed25519.PublicKey))
	must(t, err)
	must(t, os.Remove(filepath.Join(target, manifestName)))
	if err := Write(c, keyOf(3)); err == nil || !strings.Contains(err.Error(), "is in the way") {
		t.Errorf("over a folder that is no bundle: %v", err)
	}
}
