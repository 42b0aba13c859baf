package variant

import (
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/msrp"
)

// MSRP holds the settings of session mode.
type MSRP struct {
	Chunk   int  `yaml:"chunk"`   // sender: the size of a chunk
	Window  int  `yaml:"window"`  // sender: how many chunks may await their responses
	Unsized bool `yaml:"unsized"` // sender: * for the end and the total of Byte-Range
	Wrapped bool `yaml:"wrapped"` // sender: message/cpim
	Plain   bool `yaml:"plain"`   // sender: no attributes of file transfer

	ReportEach  bool  `yaml:"report-each"`  // receiver: a success report on each chunk
	MinInterval int64 `yaml:"min-interval"` // receiver: its Min-SE
	MaxSize     int64 `yaml:"max-size"`     // receiver
}

// isFrame reports whether a frame is of a kind: "SEND", "REPORT", "4xx msrp" or "msrp".
func isFrame(f *msrp.Frame, kind string) bool {
	if status, isResponse := strings.CutSuffix(kind, " msrp"); isResponse {
		return f.Method == "" && strings.HasPrefix(strconv.Itoa(f.Status), strings.TrimRight(status, "x"))
	}
	return kind == "msrp" || kind == f.Method
}

func withStatus(f *msrp.Frame, status int) *msrp.Frame {
	if status != 0 {
		f.Status, f.Comment = status, msrp.Comment(status)
	}
	return f
}
