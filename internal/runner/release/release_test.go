package release

import (
	"testing"
	"testing/fstest"
)

func TestTheDigestFollowsEachNameAndByte(t *testing.T) {
	seen := map[string]string{}
	for name, tree := range map[string]fstest.MapFS{
		"as it is":     {"a/one": {Data: []byte("x")}, "a/two": {Data: []byte("y")}},
		"another byte": {"a/one": {Data: []byte("x")}, "a/two": {Data: []byte("z")}},
		"another name": {"a/one": {Data: []byte("x")}, "b/two": {Data: []byte("y")}},
		"a byte moved": {"a/one": {Data: []byte("xy")}, "a/two": {}},
	} {
		digest, err := digestOf(tree)
		if again, _ := digestOf(tree); err != nil || again != digest || seen[digest] != "" {
			t.Errorf("%s: %s, then %s, as for %q: %v", name, digest, again, seen[digest], err)
		}
		seen[digest] = name
	}
}
