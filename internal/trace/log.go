package trace

import (
	"crypto/sha256"
	"sync"
	"time"
)

// Limits on one log. Past either, it records nothing more and says so.
const (
	MaxRecords = 20_000
	MaxBytes   = 256 << 20
)

// Forever is the EchoTime of a protocol in which the same bytes are always a repeat.
const Forever = time.Duration(1<<63 - 1)

// A Log is the records of one scenario, in the order in which they were seen. It is safe for concurrent use.
type Log struct {
	mu         sync.Mutex
	records    []Record
	size       int
	overflowed bool
	datagrams  map[datagram]time.Time // when each was last seen
	grown      chan struct{}
}

type datagram struct {
	from, to Party
	digest   [sha256.Size]byte
}

// NewLog returns an empty log.
func NewLog() *Log { return &Log{datagrams: map[datagram]time.Time{}, grown: make(chan struct{})} }

// Add numbers a record, stamps it with the time, and wakes those who wait.
func (l *Log) Add(r Record) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.overflowed = l.overflowed || len(l.records) == MaxRecords || l.size+len(r.Data) > MaxBytes; l.overflowed {
		return
	}
	if echo := r.reading().EchoTime(); echo > 0 && !r.IsStream() {
		key := datagram{r.From, r.To, sha256.Sum256(r.Data)}
		last, seen := l.datagrams[key]
		r.Repeat = r.Repeat || seen && time.Since(last) < echo
		l.datagrams[key] = time.Now()
	}
	r.Seq, r.At = len(l.records)+1, time.Now()
	l.records, l.size = append(l.records, r), l.size+len(r.Data)
	close(l.grown)
	l.grown = make(chan struct{})
}

// After returns the records that follow the first n, and a channel that is closed when another is added.
func (l *Log) After(n int) ([]Record, <-chan struct{}) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.records[n:len(l.records):len(l.records)], l.grown
}

// Records returns all records so far.
func (l *Log) Records() []Record {
	records, _ := l.After(0)
	return records
}

// Overflowed reports whether records were lost to a limit.
func (l *Log) Overflowed() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.overflowed
}
