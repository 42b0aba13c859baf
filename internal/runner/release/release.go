// Package release identifies this build of mmspec, so that a result says what produced it.
package release

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"runtime/debug"

	"github.com/mmspec/mmspec/features"
	"github.com/mmspec/mmspec/fixtures"
)

// Version is the module's version. Go derives it from the tag or commit, and adds "+dirty" for a changed checkout.
func Version() string {
	info, _ := debug.ReadBuildInfo() // godog's runner has none
	return versionIn(info)
}

// versionIn also looks among the dependencies, since under "go test" the main module is the product's.
func versionIn(info *debug.BuildInfo) string {
	const path, unknown = "github.com/mmspec/mmspec", "(devel)"
	if info == nil {
		return unknown
	}
	for _, module := range append([]*debug.Module{&info.Main}, info.Deps...) {
		if module.Path == path {
			return cmp.Or(cmp.Or(module.Replace, module).Version, unknown)
		}
	}
	return unknown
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
