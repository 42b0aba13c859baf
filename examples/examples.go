// Package examples embeds the profiles that "mmspec serve" uses when it is given none.
package examples

import "embed"

//go:embed *.profile.yaml
var files embed.FS

// Profile returns the text of an embedded profile.
func Profile(name string) ([]byte, error) { return files.ReadFile(name) }
