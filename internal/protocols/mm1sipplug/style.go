package mm1sipplug

import (
	"slices"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

func restyle(m *sip.Message, chosen []variant.Style) []byte {
	m.Set("Content-Length", strconv.Itoa(len(m.Body)))
	colon := ": "
	for _, style := range chosen {
		switch style {
		case "reversed": // lines with the same name keep their order
			slices.SortStableFunc(m.Headers, func(a, b sip.Header) int { return strings.Compare(b.Name, a.Name) })
		case "joined", "split":
			relist(m, style == "joined")
		case "spaced":
			colon = " \t:  "
		case "tight":
			colon = ":"
		}
		for i := range m.Headers {
			applyStyle(style, &m.Headers[i])
		}
	}
	out := []byte(m.StartLine() + "\r\n")
	for _, h := range m.Headers {
		out = append(out, h.Name+colon+h.Value+"\r\n"...)
	}
	return slices.Concat(out, []byte("\r\n"), m.Body)
}

func applyStyle(s variant.Style, h *sip.Header) {
	switch s {
	case "compact":
		h.Name = sip.CompactName(h.Name)
	case "lower-case":
		h.Name = strings.ToLower(h.Name)
	case "upper-case":
		h.Name = strings.ToUpper(h.Name)
	case "folded":
		h.Value = "\r\n " + strings.NewReplacer(", ", ",\r\n\t", ">;", ">\r\n  ;", ";branch", "\r\n ;branch").Replace(h.Value)
	case "spaced":
		if h.Is("Date") || h.Is("Subject") {
			return
		}
		h.Value = strings.NewReplacer("SIP/2.0/", "SIP / 2.0 / ", ";tag=", " ; tag = ", ";branch=", " ; branch = ", ";expires=", " ; expires = ",
			", ", " ,  ", `realm="`, `realm = "`, `nonce="`, `nonce = "`).Replace(h.Value) + " "
	case "tight":
		if !h.Is("Date") && !h.Is("Subject") {
			h.Value = strings.ReplaceAll(h.Value, ", ", ",")
		}
	}
}

func relist(m *sip.Message, join bool) {
	for _, name := range []string{"Via", "Route", "Service-Route", "Contact"} {
		if values := m.List(name); join && len(values) > 0 {
			m.Set(name, strings.Join(values, ", "))
		} else {
			m.Set(name, values...)
		}
	}
}
