package diameter

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// A Field is a field of the header, or an AVP under its path, such as Status/Status-Code.
type Field struct {
	Name, Value string
	Place       fault.Field // in a message that was read
}

const (
	commandLetters = "RPET"
	avpLetters     = "VMP"
)

func letters(flags byte, all string) string {
	var set []byte
	for i := range len(all) {
		if flags&(0x80>>i) != 0 {
			set = append(set, all[i])
		}
	}
	switch {
	case flags&(0xFF>>len(all)) != 0:
		return fmt.Sprintf("0x%02x", flags)
	case len(set) == 0:
		return "none"
	}
	return string(set)
}

func (f Flags) String() string    { return letters(byte(f), commandLetters) }
func (f AVPFlags) String() string { return letters(byte(f), avpLetters) }

// Fields returns the header and then each AVP that is no group, with the flags and code of one that departs from the dictionary.
// A group that is there more than once is numbered. Edit takes the same names.
func (m *Message) Fields() []Field {
	number := func(n uint32) string { return strconv.FormatUint(uint64(n), 10) }
	fields := []Field{
		{"command", number(m.Command), CommandField()}, {"flags", m.Flags.String(), FlagsField()}, {"application", number(m.Application), ApplicationField()},
		{"hop-by-hop", number(m.HopByHop), HopByHopField()}, {"end-to-end", number(m.EndToEnd), EndToEndField()},
	}
	return m.AVPs.fields(fields, "")
}

func (s AVPs) fields(fields []Field, path string) []Field {
	total, seen := map[Name]int{}, map[Name]int{}
	for _, a := range s {
		total[a.Name()]++
	}
	for _, a := range s {
		name := path + string(a.Name())
		if seen[a.Name()]++; a.Known.Format == Grouped && total[a.Name()] > 1 {
			name += fmt.Sprintf("[%d]", seen[a.Name()])
		}
		if fields = a.Members.fields(fields, name+"/"); len(a.Members) == 0 || len(a.Data) > 0 {
			fields = append(fields, Field{name, a.Value(), a.Field()})
		}
		if a.Flags != a.Known.Flags {
			fields = append(fields, Field{name + "@flags", a.Flags.String(), a.Field()})
		}
		if a.Known.Name != "" && a.Code != a.Known.Code {
			fields = append(fields, Field{name + "@code", strconv.FormatUint(uint64(a.Code), 10), a.Field()})
		}
	}
	return fields
}

// Lines returns the fields, one to a line.
func (m *Message) Lines() string {
	var b strings.Builder
	for _, f := range m.Fields() {
		b.WriteString(strings.TrimSuffix(f.Name+": "+f.Value, " ") + "\n")
	}
	return b.String()
}

// Title returns the type as a sentence names it.
func (m *Message) Title() string {
	switch m.Type {
	case MPR, MPA:
		return "an " + string(m.Type)
	case OtherRequest:
		return fmt.Sprint("a request with the command code ", m.Command)
	case OtherAnswer:
		return fmt.Sprint("an answer with the command code ", m.Command)
	}
	return "a " + string(m.Type)
}
