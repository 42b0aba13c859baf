// Package textfile reads the text files that users type, and replaces the files that mmspec writes.
package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// MaxSize is the most that a typed file may hold.
const MaxSize = 4 << 20

// Read returns a file as UTF-8 with LF line ends. A byte-order mark says how it is encoded.
func Read(path string) ([]byte, error) {
	raw, err := ReadBytes(path, MaxSize)
	if err != nil {
		return nil, err
	}
	text, _, err := transform.Bytes(unicode.BOMOverride(encoding.Nop.NewDecoder()), raw)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	for i, line := range bytes.Split(text, []byte("\n")) {
		if !utf8.Valid(line) || bytes.IndexByte(line, 0) >= 0 {
			return nil, fmt.Errorf("%s:%d: this is not UTF-8; save the file as UTF-8", path, i+1)
		}
	}
	return text, nil
}

// ReadBytes returns a file of at most so many bytes. Its errors start with the path.
func ReadBytes(path string, most int64) (raw []byte, err error) {
	f, err := os.Open(path)
	if err == nil {
		defer f.Close()
		raw, err = io.ReadAll(io.LimitReader(f, most+1))
	}
	if pathErr := new(fs.PathError); errors.As(err, &pathErr) {
		return nil, fmt.Errorf("%s: %w", path, pathErr.Err)
	}
	if int64(len(raw)) > most {
		return nil, fmt.Errorf("%s: the file is larger than %d MiB", path, most>>20)
	}
	return raw, err
}

// Who may read a file.
const (
	Public  fs.FileMode = 0o644
	Private fs.FileMode = 0o600
)

// Replace writes a file whole or not at all, so that a full disk or a kill leaves the old one.
func Replace(path string, data []byte) error { return ReplaceWith(path, Public, Bytes(data)) }

// Bytes returns what writes the data, for ReplaceWith.
func Bytes(data []byte) func(io.Writer) error {
	return func(w io.Writer) error { _, err := w.Write(data); return err }
}

// ReplaceWith is Replace for a file that is written in pieces.
func ReplaceWith(path string, mode fs.FileMode, write func(io.Writer) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	f, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".*")
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(f)
	if err = write(buffered); err == nil {
		err = buffered.Flush()
	}
	if err = errors.Join(err, f.Chmod(mode), f.Close()); err == nil {
		err = os.Rename(f.Name(), path)
	}
	if err != nil {
		return errors.Join(fmt.Errorf("write %s: %w", path, err), os.Remove(f.Name()))
	}
	return nil
}

// Create writes a file that must not exist yet, and leaves none behind if that fails.
func Create(path string, data []byte, mode fs.FileMode) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists already, and is left as it is", path)
	} else if err != nil {
		return err
	}
	_, err = f.Write(data)
	if err = errors.Join(err, f.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}
