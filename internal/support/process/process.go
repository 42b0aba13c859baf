// Package process runs the commands that a profile names, and ends what they start.
package process

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"time"
)

// grace is how long a process may take to end before it is killed.
const grace = 3 * time.Second

// A Command is a program and its arguments. Typed as one string, it is a line for the shell.
type Command []string

// UnmarshalText reads a line for the shell.
func (c *Command) UnmarshalText(text []byte) error {
	if strings.TrimSpace(string(text)) == "" {
		return errors.New("the command is empty")
	}
	*c = shell(string(text))
	return nil
}

// Run runs the command in dir until it ends or ctx does, and returns its standard output.
func (c Command) Run(ctx context.Context, dir string, input []byte) ([]byte, error) {
	var stdout, stderr tail
	cmd := c.command(ctx, dir)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = bytes.NewReader(input), &stdout, &stderr
	// A child that it leaves running on purpose may hold the output open.
	cmd.WaitDelay = 200 * time.Millisecond
	cmd.Cancel = func() error { return kill(cmd) }
	err := cmd.Run()
	switch {
	case ctx.Err() != nil:
		err = ctx.Err()
	case errors.Is(err, exec.ErrWaitDelay):
		err = nil
	}
	return stdout.bytes(), stderr.explain(err)
}

// A Process is a command that may stay running.
type Process struct {
	cmd    *exec.Cmd
	output tail
	done   chan struct{}
	err    error
}

// Start starts the command in dir.
func (c Command) Start(dir string) (*Process, error) {
	p := &Process{cmd: c.command(context.Background(), dir), done: make(chan struct{})}
	p.cmd.Stdout, p.cmd.Stderr = &p.output, &p.output
	if err := p.cmd.Start(); err != nil {
		return nil, err
	}
	go func() {
		defer close(p.done)
		p.err = p.cmd.Wait()
	}()
	return p, nil
}

// Failed returns the error with which the command has ended, if it has.
func (p *Process) Failed() error {
	select {
	case <-p.done:
		return p.output.explain(p.err)
	default:
		return nil
	}
}

// Output returns the end of what the command has printed.
func (p *Process) Output() string { return string(p.output.bytes()) }

// Stop ends the command and the children that are still in its process group.
func (p *Process) Stop() {
	_ = terminate(p.cmd) // it may have ended by itself
	select {
	case <-p.done:
	case <-time.After(grace):
		_ = kill(p.cmd)
	}
}

func (c Command) command(ctx context.Context, dir string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, c[0], c[1:]...)
	cmd.Dir = dir
	ownGroup(cmd)
	return cmd
}

// tail keeps the last megabyte written to it.
type tail struct {
	mu   sync.Mutex
	data []byte
}

func (t *tail) Write(p []byte) (int, error) {
	const most = 1 << 20
	t.mu.Lock()
	defer t.mu.Unlock()
	t.data = append(t.data, p...)
	t.data = t.data[max(0, len(t.data)-most):]
	return len(p), nil
}

func (t *tail) bytes() []byte {
	t.mu.Lock()
	defer t.mu.Unlock()
	return bytes.Clone(t.data)
}

// explain adds a failed command's last words to its error.
func (t *tail) explain(err error) error {
	words := bytes.TrimSpace(t.bytes())
	if err == nil || len(words) == 0 {
		return err
	}
	return fmt.Errorf("%w: %s", err, words[max(0, len(words)-400):])
}

// With returns the command with more arguments. A line for the shell finds them in "$@", never in its text.
func (c Command) With(args ...string) Command {
	if len(c) == 3 && slices.Equal(c, shell(c[2])) {
		return slices.Concat(c, []string{"sh"}, args)
	}
	return slices.Concat(c, args)
}
