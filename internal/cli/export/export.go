// Package export writes embedded files into a user's folder, and keeps them up to date without undoing the user's edits.
package export

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/support/textfile"
)

// ListName is the file in which the folder remembers what was written. It tells an edited file from an old one.
const ListName = ".mmspec-features"

// listVersion is the first line of that file.
const listVersion = "version 1"

// Changes are what became of each file, by its path from the folder.
type Changes struct {
	Written, Unchanged, Removed []string
	// Edited files were left as they are. Outdated are those of them whose original has changed or gone since.
	Edited, Outdated []string
}

// digests are by a file's path from the folder.
type digests map[string]string

// digestOf passes over line ends, which Git may change on checkout.
func digestOf(text []byte) string {
	return fmt.Sprintf("%x", sha256.Sum256([]byte(strings.ReplaceAll(string(text), "\r\n", "\n"))))
}

type folder struct {
	dir     string
	written digests
	Changes
}

// Write brings dir up to date with the files. It touches no other file than those that it has written itself.
func Write(dir string, files fs.FS) (Changes, error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return Changes{}, fmt.Errorf("%s is a file; name a folder", dir)
	}
	written, err := readList(filepath.Join(dir, ListName))
	if err != nil {
		return Changes{}, err
	}
	f := &folder{dir: dir, written: written}
	gone := maps.Clone(written)
	err = fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		delete(gone, name)
		text, err := fs.ReadFile(files, name)
		if err != nil {
			return err
		}
		return f.update(name, text)
	})
	for _, name := range slices.Sorted(maps.Keys(gone)) {
		if err == nil {
			err = f.retire(name)
		}
	}
	if len(f.written)+len(f.Removed) == 0 {
		return f.Changes, err
	}
	// After an error too, since the files that were replaced must not look edited.
	return f.Changes, errors.Join(err, textfile.Replace(filepath.Join(dir, ListName), f.written.text()))
}

func (f *folder) path(name string) string { return filepath.Join(f.dir, filepath.FromSlash(name)) }

// present returns the digest of a file in the folder, or "" if there is none.
func (f *folder) present(name string) (string, error) {
	text, err := textfile.ReadBytes(f.path(name), textfile.MaxSize)
	if errors.Is(err, fs.ErrNotExist) {
		return "", nil
	}
	return digestOf(text), err
}

func (f *folder) update(name string, text []byte) error {
	wanted := digestOf(text)
	switch present, err := f.present(name); {
	case err != nil:
		return err
	case present == wanted:
		f.Unchanged = append(f.Unchanged, name)
	case present == "" || present == f.written[name]:
		if err := textfile.Replace(f.path(name), text); err != nil {
			return err
		}
		f.Written = append(f.Written, name)
	default:
		f.Edited = append(f.Edited, name)
		if f.written[name] != wanted {
			f.Outdated = append(f.Outdated, name)
		}
		return nil
	}
	f.written[name] = wanted
	return nil
}

// retire removes a file that an earlier release wrote and this one lacks, since its scenarios may have moved to another.
func (f *folder) retire(name string) error {
	switch present, err := f.present(name); {
	case err != nil:
		return err
	case present == f.written[name]:
		if err := os.Remove(f.path(name)); err != nil {
			return err
		}
		f.Removed = append(f.Removed, name)
	case present != "":
		f.Edited = append(f.Edited, name)
		f.Outdated = append(f.Outdated, name)
		return nil
	}
	delete(f.written, name)
	return nil
}

func readList(path string) (digests, error) {
	list := digests{}
	text, err := textfile.Read(path)
	if errors.Is(err, fs.ErrNotExist) {
		return list, nil
	}
	if err != nil {
		return nil, err
	}
	for i, line := range strings.Split(string(text), "\n") {
		if line == "" || line == listVersion || strings.HasPrefix(line, "#") {
			continue
		}
		if strings.HasPrefix(line, "version ") {
			return nil, fmt.Errorf("%s:%d: a later mmspec is needed for this version of the list", path, i+1)
		}
		digest, name, _ := strings.Cut(line, "  ")
		if len(digest) != 2*sha256.Size || !filepath.IsLocal(name) {
			return nil, fmt.Errorf("%s:%d: this is not a checksum and a path within the folder; restore the file, or delete it", path, i+1)
		}
		list[name] = digest
	}
	return list, nil
}

func (d digests) text() []byte {
	text := []byte(listVersion + "\n# What \"mmspec features\" has written here. Commit this file: it tells your edits from those of an upgrade.\n")
	for _, name := range slices.Sorted(maps.Keys(d)) {
		text = fmt.Appendf(text, "%s  %s\n", d[name], name)
	}
	return text
}
