package spool

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

func expect(t *testing.T, p Piece, want string) {
	t.Helper()
	if got, err := p.Bytes(); err != nil || string(got) != want {
		t.Errorf("got %q and %v, not %q", got, err, want)
	}
}

func TestPiecesComeBackFromTheDiskAndLeaveNoFile(t *testing.T) {
	dir := t.TempDir()
	s := New(dir)
	var writers sync.WaitGroup
	for n := range 50 {
		writers.Go(func() {
			text := strings.Repeat(fmt.Sprint(n), n)
			piece := s.Put([]byte(text))
			if len(piece.data) > 0 {
				t.Errorf("piece %d is in memory", n)
			}
			expect(t, piece, text)
		})
	}
	writers.Wait()
	last := s.Put([]byte("last"))
	if err := s.Close(); err != nil {
		t.Fatal(err)
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
	if _, err := last.Bytes(); err == nil {
		t.Error("a closed spool can be read")
	}
}

func TestWithoutAFileThePiecesStayInMemory(t *testing.T) {
	for _, s := range []*Spool{nil, New(filepath.Join(t.TempDir(), "absent"))} {
		expect(t, s.Put([]byte("kept")), "kept")
	}
}

func TestADiskThatTakesNoMoreLosesNothing(t *testing.T) {
	path := filepath.Join(t.TempDir(), "spool")
	writable, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	s := &Spool{file: writable, hasName: true}
	before := s.Put([]byte("before"))
	writable.Close()
	if s.file, err = os.Open(path); err != nil {
		t.Fatal(err)
	}
	after := s.Put([]byte("after"))
	expect(t, before, "before")
	expect(t, after, "after")
	if _, err := os.Stat(path); err == nil {
		t.Error("the spool still takes room on the disk")
	}
}

func TestTheSpoolGivesWayToAWriteThatFails(t *testing.T) {
	s := New(t.TempDir())
	piece := s.Put([]byte("kept"))
	full := errors.New("no space left")
	err := s.MakeRoomFor(func() error {
		if s.file != nil {
			return full
		}
		return nil
	})
	if err != nil {
		t.Errorf("the write was not tried with the room freed: %v", err)
	}
	expect(t, piece, "kept")
	if err := s.MakeRoomFor(func() error { return full }); !errors.Is(err, full) {
		t.Errorf("a write that cannot succeed gives %v", err)
	}
}
