package profile_test

import (
	"encoding"
	"encoding/json"
	"os"
	"reflect"
	"regexp"
	"testing"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/testkit"
)

// A schema is the part of JSON Schema that a profile needs.
type schema struct {
	Dialect    string             `json:"$schema,omitempty"`
	Title      string             `json:"title,omitempty"`
	Type       []string           `json:"type"`
	Required   []string           `json:"required,omitempty"`
	Properties map[string]*schema `json:"properties,omitempty"`
	Others     json.RawMessage    `json:"additionalProperties,omitempty"`
	Items      *schema            `json:"items,omitempty"`
}

// schemaOf follows the rules by which yamlfile fills a type. It calls visit with each key.
func schemaOf(t reflect.Type, visit func(string)) *schema {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	s := &schema{}
	switch {
	case t.Kind() == reflect.String, reflect.PointerTo(t).Implements(reflect.TypeFor[encoding.TextUnmarshaler]()):
		s.Type = []string{"string", "number"}
	case t.Kind() == reflect.Bool:
		s.Type = []string{"boolean"}
	case t.Kind() == reflect.Int, t.Kind() == reflect.Float64:
		s.Type = []string{"number"}
	}
	switch t.Kind() {
	case reflect.Slice:
		s.Type, s.Items = append(s.Type, "array"), schemaOf(t.Elem(), visit)
	case reflect.Map:
		s.Type = []string{"object"}
		s.Others, _ = json.Marshal(schemaOf(t.Elem(), visit))
	case reflect.Struct:
		properties := map[string]*schema{}
		for _, field := range reflect.VisibleFields(t) {
			if key := field.Tag.Get("yaml"); key != "" {
				visit(key)
				properties[key] = schemaOf(field.Type, visit)
			}
		}
		if len(properties) > 0 {
			s.Type, s.Properties, s.Others = append(s.Type, "object"), properties, json.RawMessage("false")
		}
	}
	return s
}

// UPDATE_SNAPS=true writes the schema anew.
func TestTheSchemaAndTheManualHaveEveryKey(t *testing.T) {
	manual := testkit.Read(t, "../../../docs/profile.md")
	s := schemaOf(reflect.TypeFor[profile.Profile](), func(key string) {
		if !regexp.MustCompile(`\b` + key + `\b`).MatchString(manual) {
			t.Errorf("docs/profile.md does not mention %s", key)
		}
	})
	s.Dialect, s.Title = "https://json-schema.org/draft/2020-12/schema", "mmspec profile, version 1; profile.md explains each key"
	s.Required = []string{"version", "role", "domain"}
	indented, err := json.MarshalIndent(s, "", "  ")
	testkit.Must(t, err)
	want := regexp.MustCompile(`\[[^\]]*\]|\{[^{}]*\}`).ReplaceAllFunc(indented, func(leaf []byte) []byte {
		return regexp.MustCompile(`\n *`).ReplaceAll(leaf, nil)
	})
	const path = "../../../docs/schemas/profile.schema.json"
	if os.Getenv("UPDATE_SNAPS") != "" {
		testkit.Must(t, os.WriteFile(path, append(want, '\n'), 0o644))
	}
	if testkit.Read(t, path) != string(want)+"\n" {
		t.Errorf("%s is out of date; run make snapshots", path)
	}
}
