package yamlfile

import (
	"strings"
	"testing"
)

type node struct {
	Text  string            `yaml:"text"`
	On    *bool             `yaml:"on"`
	Count int               `yaml:"count"`
	Names map[string]string `yaml:"names"`
	List  []node            `yaml:"list"`
}

func TestAliasesCannotFillMemory(t *testing.T) {
	for text, want := range map[string]string{
		"list: &a [{list: *a}]": "longer than 400 bytes",
		"list: [&a {count: x}" + strings.Repeat(", *a", 1000) + "]": "a whole number",
	} {
		if _, err := Decode("f.yaml", []byte(text), &node{}); err == nil || !strings.Contains(err.Error(), want) || strings.Count(err.Error(), "\n") >= maxErrors {
			t.Errorf("%.30s: %.300v", text, err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("# top\ntext: +1 # beside\non: Yes\nnames: {a: !!str b}\nlist:\n  - &x {count: 07}\n  - *x\n"))
	f.Add([]byte("text: |\n  a\nlist: &a [{list: *a}]\n"))
	f.Fuzz(func(t *testing.T, text []byte) {
		d, err := Decode("f.yaml", text, &node{})
		if err != nil {
			if !strings.HasPrefix(err.Error(), "f.yaml:") {
				t.Fatalf("the error does not name the file: %v", err)
			}
			return
		}
		Comments(text)
		d.Rewrite(func(string) string { return "" })
	})
}
