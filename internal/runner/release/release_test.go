package release

import (
	"runtime/debug"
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

func TestTheVersionIsMmspecsAlsoInAProductsModule(t *testing.T) {
	const path = "github.com/mmspec/mmspec"
	product := debug.Module{Path: "example.com/product", Version: "v9.0.0"}
	for want, info := range map[string]*debug.BuildInfo{
		"v1.0.0":  {Main: debug.Module{Path: path, Version: "v1.0.0"}},
		"v1.1.0":  {Main: product, Deps: []*debug.Module{{Path: path, Version: "v1.1.0"}}},
		"(devel)": {Main: product, Deps: []*debug.Module{{Path: path, Version: "v0.0.0", Replace: &debug.Module{Path: "../mmspec"}}}},
	} {
		if got := versionIn(info); got != want {
			t.Errorf("got %s, not %s", got, want)
		}
	}
}
