package variant

import (
	"bytes"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/profile"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// An Edit picks messages at the SUT's edge and changes them.
type Edit struct {
	// In or Out picks by direction and kind: "MESSAGE", "200 REGISTER", "4xx REGISTER", "xxx *" or "*".
	In  string `yaml:"in"`
	Out string `yaml:"out"`
	// If must match the message and Unless must not. Request must match the request that it answers,
	// and After some earlier message in either direction.
	If      Pattern `yaml:"if"`
	Unless  Pattern `yaml:"unless"`
	Request Pattern `yaml:"request"`
	After   Pattern `yaml:"after"`

	Status int               `yaml:"status"`
	URI    string            `yaml:"uri"`
	Set    map[string]string `yaml:"set"` // {Name} in a value is the URI in that header
	Remove []string          `yaml:"remove"`
	Sign   bool              `yaml:"sign"` // give it the credentials that the SUT expects
	// Replace is applied to the bytes, last. Content-Length follows a change of the body.
	Replace Pattern `yaml:"replace"`
	With    string  `yaml:"with"`
	Style   []Style `yaml:"style"`

	Drop      bool             `yaml:"drop"`
	Answer    int              `yaml:"answer"`  // turn a request into its response
	Reflect   bool             `yaml:"reflect"` // send it back the way it came
	Copy      bool             `yaml:"copy"`    // let the message pass, and apply the edit to a copy
	Delay     profile.Duration `yaml:"delay"`
	Cleartext bool             `yaml:"cleartext"` // send it over UDP
	Segment   int              `yaml:"segment"`   // on a stream, write this many bytes at a time
}

// picks reports whether a message is of the edit's direction and kind.
func (e *Edit) picks(m *sip.Message, inbound bool) bool {
	kind := e.Out
	if inbound {
		kind = e.In
	}
	status, method, isResponse := strings.Cut(kind, " ")
	if !isResponse {
		return kind == "*" || kind != "" && m.IsRequest(kind)
	}
	matches := strings.HasPrefix(strconv.Itoa(m.Status), strings.TrimRight(status, "x"))
	return m.Method == "" && matches && (method == "*" || m.Answers(method))
}

var headerReference = regexp.MustCompile(`\{[A-Za-z-]+\}`)

// changeHeaders reports whether the edit has anything to change in them.
func (e *Edit) changeHeaders(m *sip.Message) bool {
	original := m.Clone()
	expand := func(text string) string {
		return headerReference.ReplaceAllStringFunc(text, func(reference string) string {
			return original.AddressURI(strings.Trim(reference, "{}")).String()
		})
	}
	if e.Status != 0 {
		m.Status, m.Reason = e.Status, sip.ReasonPhrase(e.Status)
	}
	if e.URI != "" {
		m.URI = expand(e.URI)
	}
	for _, name := range slices.Sorted(maps.Keys(e.Set)) {
		m.Set(name, expand(e.Set[name]))
	}
	for _, name := range e.Remove {
		m.Set(name)
	}
	return e.Status != 0 || e.URI != "" || len(e.Set)+len(e.Remove) > 0
}

var contentLength = regexp.MustCompile(`(?m)^Content-Length: \d+`)

func (e *Edit) replace(data []byte) []byte {
	if e.Replace.Regexp == nil {
		return data
	}
	_, before, _ := bytes.Cut(data, []byte("\r\n\r\n"))
	data = e.Replace.ReplaceAll(data, []byte(e.With))
	head, after, found := bytes.Cut(data, []byte("\r\n\r\n"))
	if !found || len(after) == len(before) {
		return data
	}
	head = contentLength.ReplaceAll(head, []byte("Content-Length: "+strconv.Itoa(len(after))))
	return slices.Concat(head, []byte("\r\n\r\n"), after)
}
