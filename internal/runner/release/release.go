// Package release identifies this build of mmspec, so that a result says what produced it.
package release

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"runtime/debug"

	"github.com/mmspec/mmspec/features"
	"github.com/mmspec/mmspec/fixtures"
)

// Version is the module's version. Go derives it from the tag or commit, and adds "+dirty" for a changed checkout.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// Digest is a SHA-256 over the embedded features and fixtures.
func Digest() (string, error) { return digestOf(features.FS(), fixtures.FS()) }

func digestOf(trees ...fs.FS) (string, error) {
	sum := sha256.New()
	for _, tree := range trees {
		err := fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			data, err := fs.ReadFile(tree, name)
			fmt.Fprintf(sum, "%x  %s\n", sha256.Sum256(data), name)
			return err
		})
		if err != nil {
			return "", err
		}
	}
	return fmt.Sprintf("sha256:%x", sum.Sum(nil)), nil
}
