package bubble

import (
	"context"
	"strings"
	"testing"
	"time"
)

// This is the canary: it fails if a Go release stops letting synctest run with a zero testing.T.
func TestTimeIsVirtualAndStandsStillBetweenCalls(t *testing.T) {
	b := Start(time.Hour)
	var first, second time.Time
	for _, call := range []func(context.Context){
		func(context.Context) {
			first = <-time.After(600000 * time.Second)
			time.AfterFunc(time.Second, func() {})
		},
		func(context.Context) { second = time.Now() },
	} {
		if err := b.Do(call); err != nil {
			t.Fatal(err)
		}
	}
	want := time.Date(2000, 1, 1, 1, 0, 600000, 0, time.UTC)
	if err := b.Close(); err != nil || !first.Equal(want) || !second.Equal(want) {
		t.Errorf("the clock showed %v and %v, and Close gave %v; want %v", first, second, err, want)
	}
}

func TestPanicsAndLeaksBecomeErrors(t *testing.T) {
	b := Start(0)
	if err := b.Do(func(context.Context) { close(chan int(nil)) }); err == nil || !strings.Contains(err.Error(), "nil channel") {
		t.Errorf("a panic gave %v", err)
	}
	if err := b.Do(func(context.Context) { go func() { <-make(chan int) }() }); err != nil {
		t.Errorf("after a panic, Do gave %v", err)
	}
	if err := b.Close(); err == nil {
		t.Error("a goroutine that is left behind gave no error")
	}
}

func TestADeadlockBecomesAnError(t *testing.T) {
	b := Start(0)
	if err := b.Do(func(context.Context) { <-make(chan int) }); err == nil || b.Close() == nil {
		t.Errorf("Do gave %v", err)
	}
}
