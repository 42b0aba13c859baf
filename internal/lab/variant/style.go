package variant

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// A Style is one of the ways of writing SIP headers that RFC 3261 7.3 allows, or an mm4.Style.
type Style string

func styles() []Style {
	return []Style{"compact", "lower-case", "upper-case", "folded", "spaced", "tight", "reversed", "joined", "split", "quoted-printable", "8bit"}
}

// UnmarshalText reads a style.
func (s *Style) UnmarshalText(text []byte) error {
	if *s = Style(text); !slices.Contains(styles(), *s) {
		return fmt.Errorf("%q is not a style; allowed: %v", text, styles())
	}
	return nil
}

func restyleMail(m *mm4.Mail, chosen []Style) []byte {
	var all []mm4.Style
	for _, style := range chosen {
		all = append(all, mm4.Style(style))
	}
	return m.Styled(all...)
}

func restyle(m *sip.Message, chosen []Style) []byte {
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
			style.apply(&m.Headers[i])
		}
	}
	out := []byte(m.StartLine() + "\r\n")
	for _, h := range m.Headers {
		out = append(out, h.Name+colon+h.Value+"\r\n"...)
	}
	return slices.Concat(out, []byte("\r\n"), m.Body)
}

func (s Style) apply(h *sip.Header) {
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
