package reports

import (
	"encoding/xml"
	"slices"
	"strings"
)

type junitCounts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
	Skipped  int    `xml:"skipped,attr"`
}

type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Time   float64       `xml:"time,attr"`
	Suites []*junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	junitCounts
	Cases []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	Time    float64       `xml:"time,attr"`
	Failure *junitMessage `xml:"failure"`
	Error   *junitMessage `xml:"error"`
	Skipped *junitMessage `xml:"skipped"`
	Output  string        `xml:"system-out,omitempty"`
}

type junitMessage struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
	known   string // the baseline's reason, which makes the case a skipped one
}

// junit has one test case per requirement of the role under test, so that one fault is one failure.
// A scenario is a case of its own only if it is tagged with no requirement.
func (r *Results) junit(strict bool) ([]byte, error) {
	root := &junitSuites{junitCounts: junitCounts{Name: "mmspec: " + r.SUT.Name}, Time: r.Seconds}
	for _, q := range r.Requirements {
		if r.SUT.Role != "" && q.Role != r.SUT.Role {
			continue
		}
		verdict := q.Verdict
		if strict && (verdict == Warn || q.isLeftOutShall() && !r.Offline) {
			verdict = Fail
		}
		family, _, _ := strings.Cut(q.ID, "-")
		root.add(q.Source, junitCase{Name: q.ID + " " + q.Text, Class: family + "." + string(q.Role)}, verdict,
			junitMessage{string(q.Verdict) + ": " + q.Reason, q.details(""), q.Known})
	}
	for _, s := range r.Scenarios {
		if len(s.Requirements) == 0 {
			root.add("Other scenarios", junitCase{Name: s.ID + " " + s.Name, Class: "scenario." + string(s.Role), Time: s.Seconds}, s.Verdict,
				junitMessage{Message: string(s.Verdict) + ": " + s.Reason, known: s.Known})
		}
	}
	for _, regression := range r.Gate.Regressions {
		root.add("Regressions", junitCase{Name: regression.ID, Class: string(regression.Kind)}, Fail, junitMessage{Message: regression.Reason, Text: regression.Diff})
	}
	root.addHarnessFaults(r.HarnessFaults)
	if r.Interrupted {
		root.add("The run", junitCase{Name: "The run reaches its end", Class: "run"}, Inconclusive, junitMessage{Message: "interrupted"})
	}
	data, err := xml.MarshalIndent(root, "", "  ")
	return append(append([]byte(xml.Header), data...), '\n'), err
}

func (root *junitSuites) add(suiteName string, c junitCase, verdict Verdict, message junitMessage) {
	at := slices.IndexFunc(root.Suites, func(s *junitSuite) bool { return s.Name == suiteName })
	if at < 0 {
		at, root.Suites = len(root.Suites), append(root.Suites, &junitSuite{junitCounts: junitCounts{Name: suiteName}})
	}
	suite := root.Suites[at]
	if message.known != "" {
		verdict, message.Message = NotRun, message.Message+"; known from the baseline: "+message.known
	}
	for _, counts := range []*junitCounts{&root.junitCounts, &suite.junitCounts} {
		counts.Tests++
		switch verdict {
		case Fail:
			c.Failure, counts.Failures = &message, counts.Failures+1
		case Inconclusive:
			c.Error, counts.Errors = &message, counts.Errors+1
		case NotRun, NotApplicable:
			c.Skipped, counts.Skipped = &message, counts.Skipped+1
		case Warn:
			c.Output = message.Message + "\n" + message.Text
		}
	}
	suite.Cases = append(suite.Cases, c)
}
