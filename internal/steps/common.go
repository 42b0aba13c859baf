package steps

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/lab"
)

const actorPattern = "Alice|Bob|Carol|Dave|Erin|Frank|Grace|Heidi|Mallory"

var (
	actorName = regexp.MustCompile(actorPattern)
	digits    = regexp.MustCompile(`\d+`)
)

// commonParameters are those that belong to no protocol.
func commonParameters() []Parameter {
	user := Form{
		Name:    "{user}",
		Means:   "Alice, Bob, Carol or Dave; Erin or Frank of another operator; Grace or Heidi on the Internet; Mallory, who is no subscriber",
		Pattern: "(" + actorPattern + ")",
	}
	users := Form{"{users}", "one user, or a list such as Bob, Carol and Erin", "(" + listOf(actorPattern) + ")"}
	return []Parameter{
		namingUsers(Resolved(user, Verbatim[string], actorNamed)),
		namingUsers(Resolved(users, Verbatim[string], actorsNamed)),
		filler(Form{"{is}", "is or are", `(?:is|are)`}),
		filler(Form{"{a}", "a or an", `an?`}),
		Parsed(Form{"{int}", "a whole number", `(\d{1,9})`}, func(text string) (int64, error) { return strconv.ParseInt(text, 10, 64) }),
		Parsed(Form{"{string}", "text in double quotes", `"([^"]*)"`}, Verbatim[string]),
	}
}

func listOf(item string) string { return `(?:` + item + `)(?:(?:,| and) (?:` + item + `))*` }

func namingUsers(p Parameter) Parameter {
	p.namesUsers = true
	return p
}

func actorNamed(c Call, name string) (*lab.Actor, result) { return c.Session.Actor(name), result{} }

func actorsNamed(c Call, list string) ([]*lab.Actor, result) {
	var actors []*lab.Actor
	for _, name := range actorName.FindAllString(list, -1) {
		actors = append(actors, c.Session.Actor(name))
	}
	return actors, result{}
}

// actorsIn returns the users that an argument names.
func (p *Parameter) actorsIn(argument string) []string {
	if !p.namesUsers {
		argument = strings.Join(placeholder.FindAllString(argument, -1), "")
	}
	return actorName.FindAllString(argument, -1)
}

// Codes are status codes, of which any one will do.
type Codes []int

// Has reports whether a code is among them. Zero stands for a message with no code, and never is.
func (c Codes) Has(code int) bool { return code != 0 && slices.Contains(c, code) }

// Only returns the code if there is just one, and else "".
func (c Codes) Only() string {
	if len(c) != 1 {
		return ""
	}
	return strconv.Itoa(c[0])
}

// CodeList returns a parameter that takes one code with so many digits, or a list such as 200 or 202.
func CodeList(name, means string, length int) Parameter {
	pattern := fmt.Sprintf(`(\d{%d}(?:(?:,| or) \d{%[1]d})*)`, length)
	return Parsed(Form{name, means, pattern}, func(text string) (Codes, error) {
		var codes Codes
		for _, number := range digits.FindAllString(text, -1) {
			code, err := strconv.Atoi(number)
			if err != nil {
				return nil, err
			}
			codes = append(codes, code)
		}
		return codes, nil
	})
}
