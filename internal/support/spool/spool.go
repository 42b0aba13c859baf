// Package spool keeps pieces of data on disk until they are needed again.
package spool

import (
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
)

// A Spool is one private file that only grows. Where the disk cannot take it, it is held in memory, so nothing
// that is put in is lost. It is safe for concurrent use. A nil Spool leaves each piece in memory.
type Spool struct {
	mu   sync.RWMutex
	file *os.File // nil once the pieces are in memory
	// hasName is for Windows, which cannot remove a file that is open.
	hasName  bool
	size     int64
	recalled []byte // what the file held
}

// A Piece is data that was put into a spool. The zero Piece is empty.
type Piece struct {
	spool  *Spool
	offset int64
	size   int
	data   []byte // in place of the others
}

// New makes a spool in dir. Its file has no name there, so not even a killed process leaves it behind.
func New(dir string) *Spool {
	file, err := os.CreateTemp(dir, ".spool")
	if err != nil {
		return &Spool{}
	}
	return &Spool{file: file, hasName: os.Remove(file.Name()) != nil}
}

// Put keeps data, which the caller must not change afterwards.
func (s *Spool) Put(data []byte) Piece {
	if s == nil || len(data) == 0 {
		return Piece{data: data}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.file == nil {
		return Piece{data: data}
	}
	if _, err := s.file.WriteAt(data, s.size); err != nil {
		s.recall()
		return Piece{data: data}
	}
	piece := Piece{spool: s, offset: s.size, size: len(data)}
	s.size += int64(len(data))
	return piece
}

// Bytes returns the data, which the caller must not change.
func (p Piece) Bytes() ([]byte, error) {
	s := p.spool
	if s == nil {
		return p.data, nil
	}
	s.mu.RLock()
	defer s.mu.RUnlock()
	if s.recalled != nil {
		return s.recalled[p.offset:][:p.size:p.size], nil
	}
	data := make([]byte, p.size)
	if _, err := s.file.ReadAt(data, p.offset); err != nil {
		return nil, fmt.Errorf("what was spooled cannot be read back: %w", err)
	}
	return data, nil
}

// WriteTo writes the data.
func (p Piece) WriteTo(w io.Writer) (int64, error) {
	data, err := p.Bytes()
	if err != nil {
		return 0, err
	}
	n, err := w.Write(data)
	return int64(n), err
}

// MakeRoomFor calls write. If that fails, the spool may have taken the room that it needed,
// so the spool moves into memory and write is called once more.
func (s *Spool) MakeRoomFor(write func() error) error {
	err := write()
	if err == nil || s == nil {
		return err
	}
	s.mu.Lock()
	freed := s.recall()
	s.mu.Unlock()
	if !freed {
		return err
	}
	return write()
}

// recall moves the file into memory, and reports whether that has freed any of the disk.
func (s *Spool) recall() bool {
	if s.file == nil {
		return false
	}
	data := make([]byte, s.size)
	if _, err := s.file.ReadAt(data, 0); err != nil {
		return false
	}
	s.recalled = data
	return s.dropFile() == nil && s.size > 0
}

// Close frees the disk. The pieces cannot be read afterwards.
func (s *Spool) Close() error {
	if s == nil {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.recalled = nil
	return s.dropFile()
}

func (s *Spool) dropFile() error {
	if s.file == nil {
		return nil
	}
	err := s.file.Close()
	if s.hasName {
		err = errors.Join(err, os.Remove(s.file.Name()))
	}
	s.file = nil
	return err
}
