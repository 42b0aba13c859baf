// Package bundle signs the files of a run, and checks that they are unchanged. docs/certify.md has the format.
package bundle

import (
	"bytes"
	"crypto/ed25519"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// Version is the version of the format.
const Version = 1

// Folder is where a run keeps its bundle, within its reports.
const Folder = "bundle"

const (
	format        = "mmspec-bundle" // so that nothing else that the key has signed can pass for a manifest
	manifestName  = "manifest.json"
	signatureName = "manifest.sig"
	profileName   = "profile.yaml"
	resultsName   = "results.json"
)

// A manifest is what is signed.
type manifest struct {
	Format    string `json:"format"`
	Version   int    `json:"version"`
	PublicKey []byte `json:"publicKey"`
	Files     []file `json:"files"`
}

type file struct {
	Path   string `json:"path"` // with slashes
	SHA256 string `json:"sha256"`
}

// Contents are what goes into a bundle.
type Contents struct {
	Dir     string   // the folder of the reports
	Files   []string // paths from there, with slashes
	Profile []byte   // without secrets; nil for the built-in SUT
}

// CheckPlace finds out before a run whether its bundle would take the place of something else.
func CheckPlace(dir string) error {
	target := filepath.Join(dir, Folder)
	if _, err := os.Lstat(target); err != nil {
		return nil //nolint:nilerr // then nothing is in the way
	}
	if _, err := os.Stat(filepath.Join(target, manifestName)); err != nil {
		return fmt.Errorf("%s is in the way, and is no bundle; move it, or give another --out", target)
	}
	return nil
}

// Write signs a copy of the contents. An earlier bundle stays until the new one is whole.
func Write(c Contents, key ed25519.PrivateKey) error {
	if err := CheckPlace(c.Dir); err != nil {
		return err
	}
	work, err := os.MkdirTemp(c.Dir, "."+Folder+".")
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	fresh, old, target := filepath.Join(work, "new"), filepath.Join(work, "old"), filepath.Join(c.Dir, Folder)
	if err := fill(fresh, c, key); err != nil {
		return fmt.Errorf("the bundle cannot be written: %w", err)
	}
	if err := os.Rename(target, old); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err := os.Rename(fresh, target); err != nil {
		return errors.Join(err, os.Rename(old, target))
	}
	return nil
}

func fill(dir string, c Contents, key ed25519.PrivateKey) error {
	m := manifest{Format: format, Version: Version, PublicKey: key.Public().(ed25519.PublicKey)}
	add := func(name string, content io.Reader) error {
		sum := sha256.New()
		err := create(filepath.Join(dir, name), io.TeeReader(content, sum))
		m.Files = append(m.Files, file{name, hex.EncodeToString(sum.Sum(nil))})
		return err
	}
	for _, name := range slices.Sorted(slices.Values(c.Files)) {
		source, err := os.Open(filepath.Join(c.Dir, name))
		if err != nil {
			return err
		}
		if err := errors.Join(add(name, source), source.Close()); err != nil {
			return err
		}
	}
	if c.Profile != nil {
		if err := add(profileName, bytes.NewReader(c.Profile)); err != nil {
			return err
		}
	}
	signed, err := json.MarshalIndent(m, "", "  ")
	if err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(filepath.Join(dir, manifestName), signed, 0o644),
		os.WriteFile(filepath.Join(dir, signatureName), ed25519.Sign(key, signed), 0o644),
	)
}

func create(path string, content io.Reader) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = io.Copy(f, content)
	return errors.Join(err, f.Close())
}
