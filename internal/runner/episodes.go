package runner

import (
	"context"
	"io"
	"runtime"

	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/bubble"
)

// A judgedEpisode has what the rules found in the records that are new in it.
type judgedEpisode struct {
	offline.Episode
	log      *trace.Log
	faults   []rules.Finding
	others   []rules.Finding // each kind once
	panicked error           // if set, nothing was found
}

// A scratchpad is memory that one goroutine uses again for each episode.
type scratchpad struct {
	findings []rules.Finding
	counter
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
					if j.episodes[i].panicked == nil {
						k.judgeEpisode(&j.episodes[i], &pad)
					}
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
		add := func(e offline.Episode) {
			batch = append(batch, judgedEpisode{Episode: e})
			for _, r := range e.Records {
				size += 1 + len(r.Data)>>14
			}
			if size >= batchRecords {
				send()
			}
		}
		if panicked := bubble.Guard(func() { survey, err = scanner.Scan(ctx, in, add) }); panicked != nil {
			batch = append(batch, judgedEpisode{panicked: panicked})
		}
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

func (k *Kit) judgeEpisode(e *judgedEpisode, pad *scratchpad) {
	e.log = trace.LogOf(e.Records)
	if err := bubble.Guard(func() { pad.findings = k.Book.Findings(pad.findings[:0], e.Profile, e.Users, e.log) }); err != nil {
		e.panicked = err
		return
	}
	pad.reset()
	for i := range pad.findings {
		if f := &pad.findings[i]; !e.Judged[f.Record-1] {
			pad.add(f, !isFault(*f))
		}
	}
	e.others = make([]rules.Finding, 0, len(pad.kept))
	for _, f := range k.withoutContext(pad.kept, e.Profile) {
		if isFault(f) {
			e.faults = append(e.faults, f)
		} else {
			e.others = append(e.others, f)
		}
	}
}
