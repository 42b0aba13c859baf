// Package features embeds the scenarios.
package features

import (
	"embed"
	"io/fs"
)

//go:embed */*.feature
var files embed.FS

// FS returns the feature files, in one folder per spec.
func FS() fs.FS { return files }
