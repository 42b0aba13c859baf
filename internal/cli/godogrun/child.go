package godogrun

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"syscall"

	"github.com/mmspec/mmspec/reports"
)

// noteVariable holds the path of the file through which parent and child talk. Only a child has it.
const noteVariable = "MMSPEC_GODOG_NOTE"

type note struct {
	Tags string `json:"tags"`           // the user's own filter
	Code *int   `json:"code,omitempty"` // once the run has ended
}

func (n note) write(path string) error {
	data, err := json.Marshal(n)
	if err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o600)
}

func readNote(path string) (n note, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return n, err
	}
	return n, json.Unmarshal(data, &n)
}

// A Launch is the runner's second start.
type Launch struct {
	Words          []string // the runner's arguments
	Tags, Narrowed string   // the user's filter, and the one that godog gets
	In             io.Reader
	Out, Err       io.Writer
}

// Run waits for the child. It returns the code of mmspec's run or, if that is 0, godog's own.
func (l Launch) Run() (code int, err error) {
	program, err := os.Executable()
	if err != nil {
		return reports.ExitUsage, err
	}
	file, err := os.CreateTemp("", "mmspec-godog")
	if err != nil {
		return reports.ExitUsage, err
	}
	defer os.Remove(file.Name())
	if err := errors.Join(file.Close(), note{Tags: l.Tags}.write(file.Name())); err != nil {
		return reports.ExitUsage, err
	}
	child := exec.Command(program, withTags(l.Words, l.Narrowed)...)
	child.Env = append(os.Environ(), noteVariable+"="+file.Name())
	child.Stdin = l.In
	child.Stdout = l.Out
	child.Stderr = l.Err
	if err := runPassingOnSignals(child); child.ProcessState == nil {
		return reports.ExitUsage, fmt.Errorf("godog's runner cannot be started again: %w", err)
	}
	answer, err := readNote(file.Name())
	switch godogs := child.ProcessState.ExitCode(); {
	case err != nil:
		return reports.ExitUsage, err
	case answer.Code == nil:
		return reports.ExitUnjudged, fmt.Errorf("godog's runner ended before the run did (%s)", child.ProcessState)
	case *answer.Code != reports.ExitOK:
		return *answer.Code, nil
	case godogs < 0:
		return reports.ExitUnjudged, fmt.Errorf("godog's runner ended before its summary (%s)", child.ProcessState)
	default:
		return godogs, nil
	}
}

// runPassingOnSignals passes the first signal on as SIGTERM, so that a Ctrl-C which reaches both is not taken for two.
// A second one kills the child.
func runPassingOnSignals(child *exec.Cmd) error {
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	defer signal.Stop(signals)
	if err := child.Start(); err != nil {
		return err
	}
	ended := make(chan error, 1)
	go func() { ended <- child.Wait() }()
	var next os.Signal = syscall.SIGTERM
	for {
		select {
		case err := <-ended:
			return err
		case <-signals:
			_ = child.Process.Signal(next) // Windows has no SIGTERM, but there the child gets the Ctrl-C itself
			next = os.Kill
		}
	}
}

// A Child is a runner that a Launch has started.
type Child struct {
	Tags string // the user's own filter
	path string
}

// AsChild returns nil in the runner that the user has started.
func AsChild() (*Child, error) {
	path := os.Getenv(noteVariable)
	if path == "" {
		return nil, nil
	}
	n, err := readNote(path)
	// A hook that runs godog itself must not take that runner for a child.
	return &Child{Tags: n.Tags, path: path}, errors.Join(err, os.Unsetenv(noteVariable))
}

// Context ends at a signal. It is the parent that acts on a second one.
func (*Child) Context() (context.Context, context.CancelFunc) {
	return signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
}

// Report tells the parent the exit code of the run.
func (c *Child) Report(code int) error { return note{Code: &code}.write(c.path) }
