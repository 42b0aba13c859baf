package mscf

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/textfile"
	"github.com/mmspec/mmspec/internal/support/yamlfile"
	"github.com/mmspec/mmspec/internal/wire/diameter"
)

// PolicyVersion is the version of the policy file's format.
const PolicyVersion = 1

// A Policy decides the answers of an MSCF. docs/mm10.md describes the file.
type Policy struct {
	Version int    `yaml:"version"`
	Rules   []Rule `yaml:"rules"`
}

// A Rule is one way to answer. The zero value answers 2001.
type Rule struct {
	When   []string         `yaml:"when"`   // all must hold of the MPR
	Answer []string         `yaml:"answer"` // edits to the MPA
	Delay  profile.Duration `yaml:"delay"`
	Silent bool             `yaml:"silent"`

	// Decoy is a further answer, sent first, whose Hop-by-Hop Identifier belongs to no request.
	Decoy []string
}

// Decide returns the first rule that holds.
func (p Policy) Decide(request *diameter.Message) Rule {
	for _, rule := range p.Rules {
		if !slices.ContainsFunc(rule.When, func(line string) bool { return !request.Holds(line) }) {
			return rule
		}
	}
	return Rule{}
}

// LoadPolicy reads and checks a policy file. Each line of its error gives the file, line, column and key.
func LoadPolicy(path string, d *diameter.Dictionary) (Policy, error) {
	var p Policy
	text, err := textfile.Read(path)
	if err != nil {
		return p, err
	}
	doc, err := yamlfile.Decode(path, text, &p)
	if p.Version != PolicyVersion && (err == nil || p.Version != 0) {
		return p, doc.Errorf("version", "missing or wrong; allowed: %d", PolicyVersion)
	}
	errs := []error{err}
	for i, rule := range p.Rules {
		key := fmt.Sprintf("rules[%d]", i)
		for j, line := range rule.When {
			if err := d.CheckCondition(line); err != nil {
				errs = append(errs, doc.Errorf(fmt.Sprintf("%s.when[%d]", key, j), "%v", err))
			}
		}
		for j, line := range rule.Answer {
			if err := d.Edit(&diameter.Message{}, line); err != nil {
				errs = append(errs, doc.Errorf(fmt.Sprintf("%s.answer[%d]", key, j), "%v", err))
			}
		}
		if rule.Silent && (len(rule.Answer) > 0 || rule.Delay != 0) {
			errs = append(errs, doc.Errorf(key+".silent", "a silent rule has no answer and no delay"))
		}
	}
	return p, errors.Join(errs...)
}

// KeyedPolicy modifies and rejects the MMs with the profile's service keys for that, and accepts all others.
func KeyedPolicy(p *profile.Profile) Policy {
	policy, keys := Policy{Version: PolicyVersion}, p.Parameters.ServiceKeys
	reject := func(status string, when ...string) Rule {
		return Rule{
			When:   append(when, "Service-Key: "+keys.Reject),
			Answer: []string{"Result-Code: 5003", "Status/Status-Code: " + status, "Status/Status-Text: Barred by the operator"},
		}
	}
	if keys.Reject != "" {
		policy.Rules = []Rule{reject("2001", "Trigger-Event: 3"), reject("2001", "Trigger-Event: 4"), reject("225")}
	}
	if keys.Modify != "" {
		policy.Rules = append(policy.Rules, Rule{When: []string{"Service-Key: " + keys.Modify}, Answer: []string{
			"Result-Code: 2002", "Result-Recipient-Address[1]/Routeing-Address: To:+12025550199/TYPE=PLMN",
			"Result-Recipient-Address/Sender-Address: +12025550100/TYPE=PLMN", "Billing-Information: tariff 7",
		}})
	}
	return policy
}
