//go:build unix

package child

import "syscall"

// KillGroup kills a process that has a group of its own, and all that it started.
func KillGroup(pid int) error { return syscall.Kill(-pid, syscall.SIGKILL) }

// killLeftovers is for a process that has ended. Its number is not used again while its group has members.
func killLeftovers(pid int) { KillGroup(pid) }
