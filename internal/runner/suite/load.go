package suite

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	gherkin "github.com/cucumber/gherkin/go/v42"
	messages "github.com/cucumber/messages/go/v34"

	"github.com/mmspec/mmspec/features"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/support/textfile"
)

// A Suite is the scenarios of some feature files.
type Suite struct {
	Scenarios   []*Scenario
	Files       []File
	HasOthers   bool // the files also hold scenarios that are not mmspec's
	byKey, byID map[string]*Scenario
}

// A File is a feature file as UTF-8.
type File struct {
	Name string
	Text []byte
	line int // if not 0, only the scenario on this line is wanted
}

// Find returns the scenario that a pickle was made from, or nil.
func (s *Suite) Find(pickle *messages.Pickle) *Scenario { return s.byKey[keyOf(pickle)] }

// ByID returns the scenario with the id, or nil.
func (s *Suite) ByID(id string) *Scenario { return s.byID[id] }

// A Loader reads feature files against a catalogue and a library of steps.
type Loader struct {
	Catalog *catalog.Catalog
	Library *steps.Library
	// AmongOthers passes over a scenario that has neither a tag nor a step of mmspec. Otherwise that is an error.
	AmongOthers bool
}

// Embedded reads the scenarios that come with mmspec.
func (l Loader) Embedded() (*Suite, error) {
	names, err := fs.Glob(features.FS(), "*/*.feature")
	if err != nil {
		return nil, err
	}
	var files []File
	for _, name := range names {
		text, err := fs.ReadFile(features.FS(), name)
		if err != nil {
			return nil, err
		}
		files = append(files, File{Name: "features/" + name, Text: text})
	}
	return l.load(files)
}

var lineSuffix = regexp.MustCompile(`^(.*\.feature):(\d+)$`)

// Paths reads feature files, folders of them, and single scenarios given as file:line, after the files given as first.
func (l Loader) Paths(paths []string, first ...File) (*Suite, error) {
	files := slices.Clone(first)
	for _, root := range paths {
		line := 0
		if m := lineSuffix.FindStringSubmatch(root); m != nil {
			root = m[1]
			line, _ = strconv.Atoi(m[2])
		}
		info, err := os.Stat(root)
		if err != nil {
			return nil, fmt.Errorf("%s: there is no such feature file or folder", root)
		}
		if info.IsDir() {
			root += string(filepath.Separator) // so that a link to a folder is followed
		}
		before := len(files)
		err = filepath.WalkDir(root, func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || info.IsDir() && filepath.Ext(name) != ".feature" {
				return err
			}
			text, err := textfile.Read(name)
			files = append(files, File{filepath.Clean(name), text, line})
			return err
		})
		if err != nil {
			return nil, err
		}
		if len(files) == before {
			return nil, fmt.Errorf("%s holds no .feature file", root)
		}
	}
	return l.load(files)
}

func (l Loader) load(files []File) (*Suite, error) {
	s := &Suite{byKey: map[string]*Scenario{}, byID: map[string]*Scenario{}}
	var errs []error
	for _, file := range files {
		scenarios, err := l.read(file, s)
		errs = append(errs, err)
		for _, sc := range scenarios {
			switch twin := s.byID[sc.ID]; {
			case twin == nil && s.byKey[sc.key] == nil:
				s.byID[sc.ID], s.byKey[sc.key], s.Scenarios = sc, sc, append(s.Scenarios, sc)
			case twin == nil:
				errs = append(errs, fmt.Errorf("%s:%d: this row gives the same scenario as an earlier one", sc.File, sc.Line))
			case twin.File != sc.File || twin.Line != sc.Line: // else the file was named twice
				errs = append(errs, fmt.Errorf("%s:%d: the id %s is also used at %s:%d", sc.File, sc.Line, sc.ID, twin.File, twin.Line))
			}
		}
		if !slices.ContainsFunc(s.Files, func(f File) bool { return f.Name == file.Name }) {
			s.Files = append(s.Files, file)
		}
	}
	return s, errors.Join(errs...)
}

func (l Loader) read(file File, into *Suite) ([]*Scenario, error) {
	newID := (&messages.Incrementing{}).NewId
	doc, err := gherkin.ParseGherkinDocument(bytes.NewReader(file.Text), newID)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name, err)
	}
	nodes := index(doc.Feature)
	var scenarios []*Scenario
	var errs []error
	hasOthers := false
	for _, pickle := range gherkin.Pickles(*doc, file.Name, newID) {
		if l.AmongOthers && !l.isOurs(pickle) {
			hasOthers = true
			into.HasOthers = true
			continue
		}
		sc, err := l.scenario(pickle, nodes)
		if err != nil && file.line != 0 && !l.isOurs(pickle) {
			continue // it is not the one that is wanted, or the error below says so
		}
		errs = append(errs, err)
		if err == nil && (file.line == 0 || file.line == nodes[pickle.AstNodeIds[0]].line || file.line == sc.Line) {
			scenarios = append(scenarios, sc)
		}
	}
	if err = errors.Join(errs...); err == nil && len(scenarios) == 0 && !hasOthers {
		err = fmt.Errorf("%s: there is no scenario here", strings.TrimSuffix(fmt.Sprint(file.Name, ":", file.line), ":0"))
	}
	return scenarios, err
}

// isOurs goes by the steps too, so that a scenario whose tags were forgotten is not passed over.
func (l Loader) isOurs(pickle *messages.Pickle) bool {
	isOurTag := func(tag *messages.PickleTag) bool {
		_, isRequirement := l.Catalog.Find(strings.TrimPrefix(tag.Name, "@"))
		return isRequirement || strings.HasPrefix(strings.ToLower(tag.Name), "@sut:")
	}
	isOurStep := func(step *messages.PickleStep) bool {
		return slices.ContainsFunc(l.Library.Definitions, func(d steps.Definition) bool { return d.Pattern.MatchString(step.Text) })
	}
	return slices.ContainsFunc(pickle.Tags, isOurTag) || slices.ContainsFunc(pickle.Steps, isOurStep)
}

var notInID = regexp.MustCompile(`[^a-z0-9]+`)

func (l Loader) scenario(pickle *messages.Pickle, nodes map[string]node) (*Scenario, error) {
	last := nodes[pickle.AstNodeIds[len(pickle.AstNodeIds)-1]]
	s := &Scenario{Name: pickle.Name, File: pickle.Uri, Line: last.line, key: keyOf(pickle)}
	at := func(line int, err error) error { return fmt.Errorf("%s:%d: %w", s.File, line, err) }
	for _, tag := range pickle.Tags {
		if err := s.readTag(l.Catalog, tag.Name); err != nil {
			return nil, at(s.Line, err)
		}
	}
	if s.tagID == "" || s.Role == "" {
		return nil, at(s.Line, errors.New("a scenario needs the tags @id:NAME and @sut:ROLE"))
	}
	if s.ID = s.tagID; len(pickle.AstNodeIds) > 1 {
		s.ID += "." + strings.Trim(notInID.ReplaceAllString(strings.ToLower(last.text), "-"), "-")
	}
	for _, line := range pickle.Steps {
		source := nodes[line.AstNodeIds[0]]
		step, err := l.Library.Bind(s.Role, line.Text, s.Requirements)
		if err == nil && line.Argument != nil {
			err = errors.New("no step takes a table or a doc string")
		}
		if err != nil {
			return nil, at(source.line, err)
		}
		s.Steps = append(s.Steps, Step{step, source.text, line.Type == messages.PickleStepType_OUTCOME})
		s.Actors = append(s.Actors, step.Actors...)
	}
	slices.Sort(s.Actors)
	slices.Sort(s.Needs)
	s.Actors, s.Needs = slices.Compact(s.Actors), slices.Compact(s.Needs)
	if err := s.check(l.Catalog); err != nil {
		return nil, at(s.Line, err)
	}
	return s, nil
}
