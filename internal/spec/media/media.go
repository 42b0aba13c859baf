// Package media makes the content that scenarios send.
package media

import (
	"io/fs"
	"math/rand/v2"

	"github.com/mmspec/mmspec/fixtures"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

func file(name string) []byte {
	data, _ := fs.ReadFile(fixtures.FS(), "media/"+name) // it is embedded
	return data
}

// Text is an MM that fits into a SIP MESSAGE.
func Text(text string) payload.Content { return payload.Of(wsp.TextPart("note.txt", text)) }

// Presentation is a SMIL show of a picture and a text in several scripts. It is too large for a SIP MESSAGE.
// The picture is a GIF because not every relay knows the code of PNG.
func Presentation() payload.Content {
	return payload.Of(
		wsp.NewPart(wsp.Type("application/smil"), "show.smil", file("show.smil")),
		wsp.TextPart("scripts.txt", string(file("scripts.txt"))),
		wsp.NewPart(wsp.Type("image/gif"), "ring.gif", file("ring.gif")))
}

// Megabyte is one part of 1 MB that cannot be compressed, and is the same on every run.
func Megabyte() payload.Content {
	data := make([]byte, 1<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data) // never fails
	return payload.Of(wsp.NewPart(wsp.Type("application/octet-stream"), "noise.bin", data))
}
