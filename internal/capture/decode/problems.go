package decode

import (
	"bytes"
	"encoding/json"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// Problems are the faults of form in one message. Their offsets count from its start.
type Problems []fault.Problem

// A listed problem is what decode.schema.json has of one.
type listed struct {
	Offset   int    `json:"offset"`
	Text     string `json:"text"`
	Advisory bool   `json:"advisory,omitempty"`
}

// MarshalJSON leaves it to the caller's encoder whether HTML is escaped.
func (ps Problems) MarshalJSON() ([]byte, error) {
	all := make([]listed, len(ps))
	for i, p := range ps {
		all[i] = listed{p.Offset, p.Found, p.Advisory}
	}
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(all)
	return out.Bytes(), err
}
