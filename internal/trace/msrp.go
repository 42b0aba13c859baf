package trace

import (
	"fmt"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/msrp"
)

func (r *Record) readMSRP() {
	if r.MSRP, _ = msrp.Parse(r.Data); r.MSRP != nil {
		r.MSRP.Gap = r.Gap
	}
}

// frame shows an MSRP frame. Only a whole message is taken apart.
func (r *Record) frame() string {
	f := r.MSRP
	text := string(r.Data[:min(len(r.Data), msrp.MaxHeadSize)])
	if f.Body == nil {
		return lines(Mask(strings.TrimSpace(strings.ReplaceAll(text, "\r\n", "\n"))))
	}
	text = head(r.Data)
	switch sum := msrp.GapOf(f.Body).Then(f.Gap); {
	case f.Gap.Size > 0 || len(f.Body) > maxShown:
		text += fmt.Sprintf("\n... %d bytes, CRC-32 %08x\n", sum.Size, sum.CRC)
	case f.Flag == msrp.Last && f.Range().Start == 1:
		text += body(mime.New(f.Get("Content-Type"), f.Body), 0)
	default:
		text += "\n" + dump(f.Body)
	}
	if f.Flag == 0 {
		return text + "no end line\n"
	}
	return text + lines(fmt.Sprintf("-------%s%c", f.ID, f.Flag))
}
