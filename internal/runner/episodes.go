package runner

import (
	"context"
	"io"
	"runtime"

	"github.com/mmspec/mmspec/internal/offline"
	"github.com/mmspec/mmspec/internal/rules"
	"github.com/mmspec/mmspec/internal/trace"
)

// A judgedEpisode has what the rules found in the records that are new in it.
type judgedEpisode struct {
	offline.Episode
	log    *trace.Log
	faults []rules.Finding
	others []counted // each kind once
}

// A counted finding stands for all that have its requirement and outcome and, if it is met, its note.
type counted struct {
	rules.Finding
	count int
}

// A scratchpad is memory that one goroutine uses again for each episode.
type scratchpad struct {
	findings []rules.Finding
	places   map[notedKind]int // in others
}

// judgeEpisodes judges a capture on all cores, and passes the episodes on in a fixed order.
func (k *Kit) judgeEpisodes(ctx context.Context, in io.Reader, scanner offline.Scanner, take func(judgedEpisode)) (offline.Survey, error) {
	const batchRecords = 256
	type job struct {
		episodes []judgedEpisode
		done     chan struct{}
	}
	cores := runtime.GOMAXPROCS(0)
	work, inOrder := make(chan *job, 2*cores), make(chan *job, 2*cores)
	for range cores {
		go func() {
			var pad scratchpad
			for j := range work {
				for i := range j.episodes {
					k.judgeEpisode(&j.episodes[i], &pad)
				}
				close(j.done)
			}
		}()
	}
	var survey offline.Survey
	var err error
	go func() {
		var batch []judgedEpisode
		size := 0
		send := func() {
			j := &job{batch, make(chan struct{})}
			inOrder <- j
			work <- j
			batch, size = nil, 0
		}
		survey, err = scanner.Scan(ctx, in, func(e offline.Episode) {
			batch = append(batch, judgedEpisode{Episode: e})
			for _, r := range e.Records {
				size += 1 + len(r.Data)>>14
			}
			if size >= batchRecords {
				send()
			}
		})
		send()
		close(work)
		close(inOrder)
	}()
	for j := range inOrder {
		<-j.done
		for _, e := range j.episodes {
			take(e)
		}
	}
	return survey, err
}

type notedKind struct {
	findingKind
	note string
}

func (k *Kit) judgeEpisode(e *judgedEpisode, pad *scratchpad) {
	e.log = trace.LogOf(e.Records)
	j := k.Book.Judge(e.Profile, e.Users, e.log)
	j.Findings = pad.findings[:0]
	j.Finish()
	if pad.findings = j.Findings; pad.places == nil {
		pad.places = map[notedKind]int{}
	}
	clear(pad.places)
	var kept []counted
	for i := range j.Findings {
		f := &j.Findings[i]
		kind := notedKind{findingKind: findingKind{f.Requirement, f.Outcome}}
		if f.Outcome == rules.Met {
			kind.note = f.Got
		}
		switch at, seen := pad.places[kind]; {
		case e.Judged[f.Record-1]:
		case seen && !isFault(*f):
			kept[at].count++
		default:
			pad.places[kind], kept = len(kept), append(kept, counted{*f, 1})
		}
	}
	e.others = kept[:0]
	for _, c := range kept {
		if c.Finding = k.withoutContext([]rules.Finding{c.Finding}, e.Profile)[0]; isFault(c.Finding) {
			e.faults = append(e.faults, c.Finding)
		} else {
			e.others = append(e.others, c)
		}
	}
}
