package wiretap

import (
	"cmp"
	"io"
	"slices"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"github.com/mmspec/mmspec/internal/capture"
)

// maxNote is the largest frame that Wireshark reads.
const maxNote = 262144

// Write writes the plays as one capture, in the order of time.
func Write(out io.Writer, application string, plays []*Play) error {
	w, err := newWriter(out, application)
	if err != nil {
		return err
	}
	if err := w.write(gather(plays, w.framer)); err != nil {
		return err
	}
	return w.finish()
}

// A writer makes a pcapng file of entries.
type writer struct {
	file   *pcapgo.NgWriter
	notes  int // the index of their interface
	framer *framer
	run    capture.Note // the first frame
	frames int          // how many have been numbered
}

func newWriter(out io.Writer, application string) (*writer, error) {
	section := pcapgo.NgSectionInfo{Application: application, Comment: "The bytes are those of mmspec's sockets. The IP, UDP and TCP headers are rebuilt."}
	file, err := pcapgo.NewNgWriterInterface(out, pcapgo.NgInterface{Name: "sockets", LinkType: layers.LinkTypeRaw}, pcapgo.NgWriterOptions{SectionInfo: section})
	if err != nil {
		return nil, err
	}
	notes, err := file.AddInterface(pcapgo.NgInterface{Name: "notes", Description: "what did not cross the wire", LinkType: capture.NoteLinkType})
	return &writer{file: file, notes: notes, framer: newFramer()}, err
}

// write adds entries, which must hold all that there is of their plays.
func (w *writer) write(entries []*entry) error {
	if w.frames == 0 {
		run := &entry{note: &w.run, at: time.Now()}
		if len(entries) > 0 {
			run.at = entries[0].at
		}
		entries = slices.Insert(entries, 0, run)
	}
	w.number(entries)
	for _, e := range entries {
		if err := w.writeEntry(e); err != nil {
			return err
		}
	}
	return nil
}

func (w *writer) writeEntry(e *entry) error {
	var packets [][]byte
	info := gopacket.CaptureInfo{Timestamp: e.at}
	if e.note != nil {
		info.InterfaceIndex = w.notes
		packets = [][]byte{noteBytes(*e.note)}
	} else {
		packets = w.framer.packets(e.event)
	}
	for i, packet := range packets {
		info.CaptureLength = len(packet)
		info.Length = len(packet)
		if err := w.file.WritePacketWithOptions(info, packet, pcapgo.NgPacketOptions{Comments: e.commentsOf(i == len(packets)-1)}); err != nil {
			return err
		}
	}
	return nil
}

// number fills in the frame numbers of the notes.
func (w *writer) number(entries []*entry) {
	for _, e := range entries {
		if e.note != nil {
			w.frames++
			e.note.Frame = w.frames
		} else {
			w.frames += e.count()
		}
		for _, p := range e.plays {
			if e.claimed || e.note != nil {
				w.run.First = cmp.Or(w.run.First, w.frames)
				p.start.note.Last = w.frames
			}
		}
	}
}

// finish ends the file. Even an empty one has the note of the run.
func (w *writer) finish() error {
	if err := w.write(nil); err != nil {
		return err
	}
	return w.file.Flush()
}

// noteBytes leaves out what is too large for a frame.
func noteBytes(n capture.Note) []byte {
	if data := n.Bytes(); len(data) <= maxNote {
		return data
	}
	n.Record, n.Links, n.Omitted = nil, nil, true
	return n.Bytes()
}

// commentsOf puts records and findings on an event's last packet, where Wireshark shows the message.
func (e *entry) commentsOf(last bool) []string {
	var comments []string
	for _, p := range e.plays {
		if p.Name == "" {
			comments = append(comments, "outside any scenario")
		} else {
			comments = append(comments, "scenario "+p.Name)
		}
	}
	if last {
		comments = append(comments, e.comments...)
	}
	return comments
}
