package steps

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
)

// A Parameter is a place in a phrase where a scenario puts a value.
type Parameter struct {
	Name, Means string

	pattern    string
	namesUsers bool // its text is names, where that of others has them in placeholders
	valueType  reflect.Type
	check      func(text string) error
	value      func(c Call, text string) (reflect.Value, result)
}

// A Form says how a parameter is written.
type Form struct {
	Name, Means string
	// Pattern has one group, which is the text to be parsed.
	Pattern string
}

// Parsed returns a parameter whose value follows from its text. An error refuses the feature file.
func Parsed[T any](form Form, parse func(text string) (T, error)) Parameter {
	return Resolved(form, parse, func(_ Call, value T) (T, result) { return value, result{} })
}

// Resolved returns a parameter whose value also rests on the scenario's users, the profile or the time.
// If the result of resolve does not hold, the step ends with it.
func Resolved[P, T any](form Form, parse func(text string) (P, error), resolve func(Call, P) (T, rules.Result)) Parameter {
	return Parameter{
		Name:      form.Name,
		Means:     form.Means,
		pattern:   form.Pattern,
		valueType: reflect.TypeFor[T](),
		check: func(text string) error {
			_, err := parse(text)
			return err
		},
		value: func(c Call, text string) (reflect.Value, result) {
			parsed, err := parse(text)
			if err != nil {
				return reflect.Value{}, rules.OwnFault(err) // Bind has accepted the same text
			}
			value, r := resolve(c, parsed)
			return reflect.ValueOf(&value).Elem(), r
		},
	}
}

// Verbatim is the parser of a parameter whose text is its value.
func Verbatim[T ~string](text string) (T, error) { return T(text), nil }

// A Choice is one of the texts that a parameter allows, and its value.
type Choice[T any] struct {
	Text  string
	Value T
}

// OneOf returns a parameter that takes one of a few texts.
func OneOf[T any](name string, choices []Choice[T]) Parameter {
	var texts, patterns []string
	for _, choice := range choices {
		texts = append(texts, choice.Text)
		patterns = append(patterns, regexp.QuoteMeta(choice.Text))
	}
	form := Form{Name: name, Means: strings.Join(texts, ", "), Pattern: "(" + strings.Join(patterns, "|") + ")"}
	return Parsed(form, func(text string) (T, error) { return choices[slices.Index(texts, text)].Value, nil })
}

// filler returns a parameter that only makes a sentence read well, and gives its function no argument.
func filler(form Form) Parameter {
	return Parameter{Name: form.Name, Means: form.Means, pattern: form.Pattern}
}

func (p *Parameter) isFiller() bool { return p.valueType == nil }

// Parameters lists what the phrases of the parts can hold.
func Parameters(parts ...Part) []Parameter {
	all := commonParameters()
	for _, part := range parts {
		all = append(all, part.Parameters...)
	}
	return all
}

func checkDistinct(parameters []Parameter) error {
	for i, p := range parameters {
		if slices.ContainsFunc(parameters[:i], func(earlier Parameter) bool { return earlier.Name == p.Name }) {
			return fmt.Errorf("the parameter %s is defined twice", p.Name)
		}
	}
	return nil
}
