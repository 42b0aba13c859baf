// Package decode finds the message in a file and shows it, with all that it carries, to people and to programs.
package decode

// A Message is one decoded message. Its text is UTF-8, with passwords masked.
// docs/schemas/decode.schema.json describes each field.
type Message struct {
	Place
	Protocol  Protocol  `json:"protocol"`
	Type      string    `json:"type"`
	Size      int       `json:"size"`
	StartLine string    `json:"startLine,omitempty"`
	Notes     []string  `json:"notes,omitempty"`
	Headers   []Header  `json:"headers"`
	Parts     []Part    `json:"parts"`
	Problems  Problems  `json:"problems"`
	Messages  []Message `json:"messages,omitempty"`
}

// A Header is a header, or a field of a binary message.
type Header struct {
	Name    string `json:"name"`
	Value   string `json:"value"`
	Written string `json:"written,omitempty"` // only where it differs from Value
}

// A Part is a part of a multipart body, or the whole of any other body.
type Part struct {
	ContentType string   `json:"contentType"`
	Size        int      `json:"size"`
	Headers     []Header `json:"headers,omitempty"`
	Text        string   `json:"text,omitempty"`
	Parts       []Part   `json:"parts,omitempty"`

	binary []byte // what is neither text, nor parts, nor a message
}

// Message decodes the file's message.
func (f File) Message() Message {
	m := f.decoder.decode(f.Protocol, f.Data, Carrier{})
	m.Notes = append(append([]string{}, f.Notes...), m.Notes...)
	return m
}
