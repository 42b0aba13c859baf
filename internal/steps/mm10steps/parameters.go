package mm10steps

import (
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/diameter"
)

func parameters() []steps.Parameter {
	with := steps.LinesForm("{avps}",
		`as {with}, for the AVPs of a Diameter message: with "Result-Code: 2002" and "Result-Recipient-Address/Routeing-Address: {Carol}"`)
	return []steps.Parameter{
		steps.OneOf("{trigger}", []steps.Choice[diameter.Trigger]{
			{Text: "MM1 submission by profile", Value: diameter.MM1Profile},
			{Text: "MM1 submission by address", Value: diameter.MM1Address},
			{Text: "MM1 delivery", Value: diameter.MM1Delivery},
			{Text: "MM7 submission by profile", Value: diameter.MM7Profile},
			{Text: "MM7 submission by address", Value: diameter.MM7Address},
		}),
		steps.Resolved(with, checkAVPs, resolveAVPs),
	}
}

// avps are lines as a Diameter dictionary takes them, to edit a message or to test one.
type avps []string

// checkAVPs tries the lines with a stand-in for each user, as the scenario has none yet.
func checkAVPs(text string) (steps.Lines, error) {
	lines, err := steps.ParseLines(text)
	if err != nil {
		return nil, err
	}
	for _, line := range lines {
		line = steps.Fill(line, func(string) string { return "+1/TYPE=PLMN" }, time.RFC3339)
		dictionary := diameter.Published()
		if strings.HasSuffix(line, "*") && dictionary.CheckCondition(line) == nil {
			continue
		}
		if err := dictionary.Edit(&diameter.Message{}, line); err != nil {
			return nil, err
		}
	}
	return lines, nil
}

// resolveAVPs skips the scenario if the profile lacks a service key that it names.
func resolveAVPs(c steps.Call, lines steps.Lines) (avps, result) {
	keys := c.Profile.Parameters.ServiceKeys
	serviceKeys := []steps.Field{{Name: "accept", Value: keys.Accept}, {Name: "modify", Value: keys.Modify}, {Name: "reject", Value: keys.Reject}}
	var resolved avps
	for _, line := range lines {
		for _, key := range serviceKeys {
			placeholder := "{" + key.Name + "}"
			if strings.Contains(line, placeholder) && key.Value == "" {
				return nil, rules.Skip("the profile lacks parameters.service-keys.%s", key.Name)
			}
			line = strings.ReplaceAll(line, placeholder, key.Value)
		}
		ownNames := strings.NewReplacer("{domain}", c.Profile.Peers.Foreign.Domain, string(diameter.IMSI), string(c.Profile.MM10.Dictionary().IMSI()))
		resolved = append(resolved, steps.Fill(ownNames.Replace(line), c.AddressOf, time.RFC3339))
	}
	return resolved, result{}
}
