package diameter

import (
	"encoding/hex"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A clause is one level of a line such as "Result-Recipient-Address[2]/Sequence-Number: 7".
type clause struct {
	adds      bool
	name      Name
	selector  string // a place from 1, or an address that the group holds
	inner     string // the rest of a path
	attribute string
	value     string
}

var (
	clauseForm  = regexp.MustCompile(`(?s)^\s*(\+?)([\w-]+)(?:\[([^\]]+)\])?(?:/(.+)|(?:@(flags|length|code))?:(.*))$`)
	unknownName = regexp.MustCompile(`^AVP-(\d{1,9})(?:-(\d{1,9}))?$`)
)

func parseClause(line string) (clause, error) {
	m := clauseForm.FindStringSubmatch(line)
	if m == nil {
		return clause{}, errors.New(`allowed: "Name: value" or "Group/Member: value"`)
	}
	return clause{m[1] != "", Name(m[2]), m[3], m[4], m[5], strings.TrimSpace(m[6])}, nil
}

func (c clause) pick(s AVPs) AVPs {
	all := s.All(c.name)
	if place, err := strconv.ParseUint(c.selector, 10, 8); err == nil && place > 0 {
		return all[min(int(place)-1, len(all)):min(int(place), len(all))]
	}
	bare, _, _ := strings.Cut(strings.TrimPrefix(c.selector, "+"), "/")
	return slices.DeleteFunc(all, func(a *AVP) bool {
		return bare != "" && !slices.ContainsFunc(a.Members, func(member *AVP) bool { return strings.Contains(member.Value(), bare) })
	})
}

// Edit changes a message as each line says. docs/mm10.md describes the lines.
func (d *Dictionary) Edit(m *Message, lines ...string) error {
	for _, line := range lines {
		c, err := parseClause(line)
		switch {
		case err != nil:
		case c.name[0] >= 'a':
			err = m.editHeader(string(c.name), c.value)
		default:
			m.AVPs, err = d.edit(m.AVPs, c)
		}
		if number := new(strconv.NumError); errors.As(err, &number) || errors.Is(err, strconv.ErrSyntax) {
			err = errors.New("the value does not fit; write raw octets as 0x and hexadecimal digits")
		}
		if err != nil {
			return fmt.Errorf("%q: %w", line, err)
		}
	}
	return nil
}

func (m *Message) editHeader(name, value string) error {
	n, err := strconv.ParseUint(value, 0, 32)
	field := map[string]*uint32{"command": &m.Command, "application": &m.Application, "hop-by-hop": &m.HopByHop, "end-to-end": &m.EndToEnd}[name]
	switch {
	case field != nil:
		*field = uint32(n)
	case name == "version":
		m.Version = byte(n)
	case name == "length":
		m.length = int(n)
	case name == "flags":
		flags, err := parseLetters(value, commandLetters)
		m.Flags = Flags(flags)
		return err
	case name == "order" && value == "reversed":
		if m.AVPs.reverse(); m.Has(SessionID) {
			m.AVPs = append(m.All(SessionID), m.without(m.All(SessionID))...)
		}
		return nil
	default:
		return errors.New(`the header has command, flags, application, hop-by-hop, end-to-end, version and length, and there is "order: reversed"`)
	}
	return err
}

// reverse keeps the order of Proxy-Info, which has a meaning.
func (s AVPs) reverse() {
	proxies := s.All(ProxyInfo).Clone()
	slices.Reverse(s)
	for i, a := range s {
		if a.Name() == ProxyInfo {
			s[i], proxies = proxies[0], proxies[1:]
		} else if a.Name() != FailedAVP {
			a.Members.reverse()
		}
	}
}

func (s AVPs) without(some AVPs) AVPs {
	return slices.DeleteFunc(slices.Clone(s), func(a *AVP) bool { return slices.Contains(some, a) })
}

func parseLetters(text, all string) (flags byte, err error) {
	if n, err := strconv.ParseUint(text, 0, 8); err == nil || text == "none" {
		return byte(n), nil
	}
	for _, letter := range text {
		at := strings.IndexRune(all, letter)
		if at < 0 {
			return 0, fmt.Errorf("flags are none, some of %s, or a number", all)
		}
		flags |= 0x80 >> at
	}
	return flags, nil
}

func (d *Dictionary) named(name Name) (*AVP, error) {
	if m := unknownName.FindStringSubmatch(string(name)); m != nil {
		code, _ := strconv.Atoi(m[1]) // the pattern lets only digits through
		vendor, _ := strconv.Atoi(m[2])
		a := &AVP{Code: uint32(code), Vendor: uint32(vendor)}
		if m[2] != "" {
			a.Flags = Vendored
		}
		return a, nil
	}
	if _, known := d.Lookup(name); !known {
		return nil, fmt.Errorf("%s is no AVP of MM10; write another as AVP-CODE or AVP-CODE-VENDOR", name)
	}
	return d.Group(name), nil
}

func (d *Dictionary) edit(s AVPs, c clause) (AVPs, error) {
	fresh, err := d.named(c.name)
	if err != nil {
		return s, err
	}
	picked, bare := c.pick(s), c.inner == "" && c.attribute == "" && c.value == ""
	switch {
	case bare && c.adds:
		return append(s, picked.Clone()...), nil
	case bare:
		return s.without(picked), nil
	case c.adds:
		picked = nil
	}
	if len(picked) == 0 {
		// What only removes, or names an address, makes no group.
		_, byAddress := strconv.ParseUint(c.selector, 10, 8)
		if picked = (AVPs{fresh}); c.attribute == "" && !strings.HasSuffix(c.inner, ":") && !strings.Contains(c.inner, "@flags") && (c.selector == "" || byAddress == nil) {
			s = append(s, fresh)
		}
	}
	for _, a := range picked {
		if err := d.change(a, c); err != nil {
			return s, err
		}
	}
	return s, nil
}

func (d *Dictionary) change(a *AVP, c clause) (err error) {
	switch digits, isRaw := strings.CutPrefix(c.value, "0x"); {
	case c.inner != "":
		if c, err = parseClause(c.inner); err == nil {
			a.Members, err = d.edit(a.Members, c)
		}
	case c.attribute == "flags":
		var flags byte
		flags, err = parseLetters(c.value, avpLetters)
		a.Flags = AVPFlags(flags)
	case c.attribute == "length":
		a.length, err = strconv.Atoi(c.value)
	case c.attribute == "code":
		var code uint64
		code, err = strconv.ParseUint(c.value, 10, 32)
		a.Code = uint32(code)
	case isRaw:
		a.Members = nil
		a.Data, err = hex.DecodeString(digits)
	default:
		a.Data, err = a.Known.Format.write(c.value)
	}
	return err
}

// Holds reports whether some AVP at the line's path has its value, or that value's start if it ends in a star.
// A line with no value holds if there is no such AVP.
func (s AVPs) Holds(line string) bool {
	found, want := s.Select(line)
	if want == "" {
		return len(found) == 0
	}
	start, isStart := strings.CutSuffix(want, "*")
	return slices.ContainsFunc(found, func(a *AVP) bool {
		data, err := a.Known.Format.write(want)
		return a.Value() == want || err == nil && slices.Equal(a.Data, data) || isStart && strings.HasPrefix(a.Value(), start)
	})
}

// Select returns the AVPs at a line's path, and the line's value.
func (s AVPs) Select(line string) (found AVPs, value string) {
	c, _ := parseClause(line) // what is no line names no AVP
	if c.inner == "" {
		return c.pick(s), c.value
	}
	for _, group := range c.pick(s) {
		found = append(found, group.Members...)
	}
	return found.Select(c.inner)
}

// CheckCondition says why a line is of no use to Holds, or returns nil.
func (d *Dictionary) CheckCondition(line string) error {
	if c, err := parseClause(line); err == nil && (c.name[0] >= 'a' || c.adds || c.attribute != "") {
		return fmt.Errorf("%q: a condition is the value of an AVP", line)
	}
	if _, value := (AVPs{}).Select(line); strings.HasSuffix(value, "*") {
		line = strings.TrimSuffix(strings.TrimSpace(line), value)
	}
	return d.Edit(&Message{}, line)
}
