package process

import "os/exec"

func shell(line string) Command { return Command{"cmd", "/C", line} }

func ownGroup(*exec.Cmd) {}

func terminate(cmd *exec.Cmd) error { return cmd.Process.Kill() }

func kill(cmd *exec.Cmd) error { return cmd.Process.Kill() }
