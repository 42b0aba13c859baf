package htmlreport

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"errors"
	"html/template"
	"iter"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/support/spool"
	"github.com/mmspec/mmspec/internal/trace"
)

// perPack is how many scenarios a pack holds: enough to compress well, and few enough to unpack at once.
const perPack = 24

// A spooledPlay is a play as the page needs it.
type spooledPlay struct {
	json     spool.Piece // of a packedPlay
	records  int
	findings []placedFinding
}

// Spooled renders the play of a SUT into a spool. What it returns stands for the play in Write, and holds no record.
func (play Play) Spooled(sut catalog.Role, to *spool.Spool) (Play, error) {
	packed := packPlay(play, sut)
	data, err := json.Marshal(packed)
	return Play{Evidence: play.Evidence, spooled: &spooledPlay{to.Put(data), packed.Total, packed.Findings}}, err
}

func (play Play) recordCount() int {
	if play.spooled != nil {
		return play.spooled.records
	}
	return len(play.Records)
}

// renderTheRest renders, in memory, the plays that have not been spooled.
func renderTheRest(scenarios []Scenario, sutOf map[string]catalog.Role) error {
	var jobs errgroup.Group
	jobs.SetLimit(runtime.GOMAXPROCS(0))
	for i := range scenarios {
		sc := &scenarios[i]
		sc.Plays = slices.Clone(sc.Plays) // they are the caller's
		for n, play := range sc.Plays {
			if play.spooled == nil {
				jobs.Go(func() (err error) {
					sc.Plays[n], err = play.Spooled(sutOf[sc.ID], nil)
					return err
				})
			}
		}
	}
	return jobs.Wait()
}

// findingsOf returns the findings of each rendered play by its evidence.
func findingsOf(scenarios []Scenario) map[string][]placedFinding {
	findings := map[string][]placedFinding{}
	for _, sc := range scenarios {
		for _, play := range sc.Plays {
			if len(play.spooled.findings) > 0 {
				findings[play.Evidence] = play.spooled.findings
			}
		}
	}
	return findings
}

// A packer makes the packs while the page is written, one on each core at a time.
type packer struct {
	scenarios []Scenario
	err       error // why the packs ended early
}

func (p *packer) packs() iter.Seq[template.HTML] {
	return func(yield func(template.HTML) bool) {
		zippers := make([]*gzip.Writer, runtime.GOMAXPROCS(0))
		for i := range zippers {
			zippers[i], _ = gzip.NewWriterLevel(nil, 3) // the level is valid
		}
		groups := slices.Collect(slices.Chunk(p.scenarios, perPack))
		for batch := range slices.Chunk(groups, len(zippers)) {
			packs := make([]template.HTML, len(batch))
			var jobs errgroup.Group
			for i, group := range batch {
				jobs.Go(func() (err error) {
					packs[i], err = pack(group, zippers[i])
					return err
				})
			}
			if p.err = jobs.Wait(); p.err != nil {
				return
			}
			for _, pack := range packs {
				if !yield(pack) {
					return
				}
			}
		}
	}
}

// pack returns a list of scenarios as gzipped JSON in base64.
func pack(scenarios []Scenario, zipper *gzip.Writer) (template.HTML, error) {
	var zipped bytes.Buffer
	zipper.Reset(&zipped)
	before := "["
	for _, sc := range scenarios {
		pieces, err := sc.jsonPieces()
		if err != nil {
			return "", err
		}
		for _, piece := range slices.Insert(pieces, 0, []byte(before)) {
			if _, err := zipper.Write(piece); err != nil {
				return "", err
			}
		}
		before = ","
	}
	_, err := zipper.Write([]byte("]\n"))
	err = errors.Join(err, zipper.Close())
	return template.HTML(base64.StdEncoding.EncodeToString(zipped.Bytes())), err // base64 holds no markup
}

// jsonPieces make up the object that viewer.js reads. The plays are JSON already, and an encoder would parse them again.
func (sc Scenario) jsonPieces() ([][]byte, error) {
	var steps []Step
	for _, step := range sc.Steps {
		steps = append(steps, Step{trace.Printable(step.Keyword), trace.Printable(step.Text)})
	}
	stepsJSON, err := json.Marshal(steps)
	if err != nil {
		return nil, err
	}
	pieces := [][]byte{[]byte(`{"steps":`), stepsJSON, []byte(`,"plays":`)}
	if len(sc.Plays) == 0 {
		return append(pieces, []byte("null}")), nil
	}
	before := "["
	for _, play := range sc.Plays {
		playJSON, err := play.spooled.json.Bytes()
		if err != nil {
			return nil, err
		}
		pieces = append(pieces, []byte(before), playJSON)
		before = ","
	}
	return append(pieces, []byte("]}")), nil
}
