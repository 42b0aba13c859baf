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
	"maps"
	"math"
	"slices"

	"github.com/mmspec/mmspec/reports"
)

// maxRead bounds the three files that are read into memory.
const maxRead = 256 << 20

// Verified is what an unchanged bundle says.
type Verified struct {
	Signer  ed25519.PublicKey
	Files   int
	Results *reports.Results
}

// ErrNoBundle says that a folder has neither a manifest nor a signature.
var ErrNoBundle = errors.New("it has no " + manifestName)

// Verify checks the signature, and that the folder holds just the files that were signed. The signer may be nil, for any.
func Verify(dir fs.FS, signer ed25519.PublicKey) (*Verified, error) {
	m, err := readManifest(dir, signer)
	if err != nil {
		return nil, err
	}
	wanted := map[string]string{}
	for _, f := range m.Files {
		wanted[f.Path] = f.SHA256
	}
	// The results are parsed from the very bytes that were checked.
	results, err := read(dir, resultsName)
	if sum := sha256.Sum256(results); err == nil && hex.EncodeToString(sum[:]) != wanted[resultsName] {
		err = fmt.Errorf("%q has been changed", resultsName)
	}
	if err != nil {
		return nil, err
	}
	if err := checkFiles(dir, wanted); err != nil {
		return nil, err
	}
	v := &Verified{Signer: m.PublicKey, Files: len(m.Files)}
	if v.Results, err = reports.Parse(results); err != nil {
		return nil, fmt.Errorf("%s: %w", resultsName, err)
	}
	return v, nil
}

func readManifest(dir fs.FS, signer ed25519.PublicKey) (*manifest, error) {
	signed, manifestErr := read(dir, manifestName)
	signature, signatureErr := read(dir, signatureName)
	if errors.Is(manifestErr, fs.ErrNotExist) && errors.Is(signatureErr, fs.ErrNotExist) {
		return nil, ErrNoBundle
	}
	if err := errors.Join(manifestErr, signatureErr); err != nil {
		return nil, err
	}
	var m manifest
	switch err := json.Unmarshal(signed, &m); {
	case m.Version > Version:
		return nil, fmt.Errorf("it claims version %d of the format, which needs a later mmspec", m.Version)
	case err != nil || m.Format != format || m.Version != Version || len(m.PublicKey) != ed25519.PublicKeySize:
		return nil, fmt.Errorf("%s is not a manifest of mmspec", manifestName)
	case !ed25519.Verify(m.PublicKey, signed, signature):
		return nil, fmt.Errorf("the signature does not fit %s: one of them has been changed", manifestName)
	case signer != nil && !signer.Equal(ed25519.PublicKey(m.PublicKey)):
		return nil, fmt.Errorf("it is signed by %s, not by the given key %s", Fingerprint(m.PublicKey), Fingerprint(signer))
	}
	return &m, nil
}

// checkFiles goes by what is in the folder, so that no path of the manifest is ever opened.
func checkFiles(dir fs.FS, wanted map[string]string) error {
	var errs []error
	walkErr := fs.WalkDir(dir, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || name == manifestName || name == signatureName {
			return err
		}
		want, listed := wanted[name]
		delete(wanted, name)
		if !listed {
			errs = append(errs, fmt.Errorf("%q has been added", name))
			return nil
		}
		sum := sha256.New()
		if err := copyFile(sum, dir, name, math.MaxInt64); err != nil {
			errs = append(errs, err)
		} else if hex.EncodeToString(sum.Sum(nil)) != want {
			errs = append(errs, fmt.Errorf("%q has been changed", name))
		}
		return nil
	})
	for _, name := range slices.Sorted(maps.Keys(wanted)) {
		errs = append(errs, fmt.Errorf("%q is missing", name))
	}
	return errors.Join(append(errs, walkErr)...)
}

func read(dir fs.FS, name string) ([]byte, error) {
	var data bytes.Buffer
	err := copyFile(&data, dir, name, maxRead)
	return data.Bytes(), err
}

// copyFile refuses links and devices, whose content is not the folder's own.
func copyFile(to io.Writer, dir fs.FS, name string, most int64) error {
	switch info, err := fs.Lstat(dir, name); {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%q is missing: %w", name, fs.ErrNotExist)
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return fmt.Errorf("%q is not a plain file", name)
	case info.Size() > most:
		return fmt.Errorf("%q is larger than %d MiB", name, most>>20)
	}
	f, err := dir.Open(name)
	if err != nil {
		return err
	}
	defer f.Close()
	_, err = io.Copy(to, f)
	return err
}
