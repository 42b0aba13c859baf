//go:build unix

package process

import (
	"os/exec"
	"syscall"
)

func shell(line string) Command { return Command{"/bin/sh", "-c", line} }

// ownGroup keeps Ctrl-C from reaching the command before we have used it to clean up,
// and lets us end its children with it.
func ownGroup(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

func terminate(cmd *exec.Cmd) error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGTERM) }

func kill(cmd *exec.Cmd) error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
