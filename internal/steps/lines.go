package steps

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

const quotedPattern = `"(?:[^"\\]|\\.)*"`

var (
	quoted      = regexp.MustCompile(quotedPattern)
	placeholder = regexp.MustCompile(`\{(?:(` + actorPattern + `)|now([+-]\d{1,9})?)\}`)
)

// Lines are the fields that a step ends with, each as "Name: value". They may still have placeholders.
type Lines []string

// LinesForm is the form of a parameter that is nothing, or the word "with" and a list of quoted lines.
func LinesForm(name, means string) Form {
	return Form{name, means, `((?: with ` + listOf(quotedPattern) + `)?)`}
}

// ParseLines reads the text of a LinesForm.
func ParseLines(text string) (Lines, error) {
	var lines Lines
	for _, literal := range quoted.FindAllString(text, -1) {
		line, err := strconv.Unquote(literal)
		if err != nil || !strings.Contains(line, ":") {
			return nil, fmt.Errorf(`%s is not a header; allowed: "Name: value", with \" for a quote`, literal)
		}
		lines = append(lines, line)
	}
	return lines, nil
}

// A Field is a line taken apart.
type Field struct{ Name, Value string }

// FieldOf takes a line apart at its first colon.
func FieldOf(line string) Field {
	name, value, _ := strings.Cut(line, ":")
	return Field{strings.TrimSpace(name), strings.TrimSpace(value)}
}

// Fill replaces placeholders such as {Carol} by that user's address, and those such as {now+60} by a time in the layout.
func Fill(line string, address func(name string) string, layout string) string {
	return placeholder.ReplaceAllStringFunc(line, func(whole string) string {
		match := placeholder.FindStringSubmatch(whole)
		if match[1] != "" {
			return address(match[1])
		}
		seconds, _ := strconv.Atoi(match[2]) // 0 if there is none
		return time.Now().Add(time.Duration(seconds) * time.Second).UTC().Format(layout)
	})
}

// AddressOf returns the address of the user whom the scenario calls by a name.
func (c Call) AddressOf(name string) string { return c.Session.Actor(name).User.Address() }
