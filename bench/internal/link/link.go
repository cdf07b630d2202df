// Package link builds one program in several link orders.
//
// Where a loop falls among cache lines and the branch predictor's tables can
// change its speed by half, and that follows from the order of all functions.
// The linker's -randlayout flag shuffles the order and changes nothing else.
package link

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"
)

// Layouts are executables in a temporary folder.
type Layouts struct {
	Executables []string
	dir         string
	build       build
	seed        uint64
}

// Remove deletes them.
func (l *Layouts) Remove() { os.RemoveAll(l.dir) }

// A build is how to make a program.
type build struct {
	dir, pkg   string
	flags, env []string
	ldflags    string
}

var errNoToolchain = errors.New("it needs the Go toolchain, and there is no go command on the PATH")

// Folder builds the needlebench in a source folder, for a comparison with
// another. It aligns functions to cache lines, which takes away most of what
// link order does, though only for that one alignment.
func Folder(ctx context.Context, dir string, count int, seed uint64) (layouts *Layouts, err error) {
	b := build{dir: dir, pkg: ".", ldflags: "-funcalign=64"}
	if _, err := os.Stat(filepath.Join(dir, "cmd", "needlebench")); err == nil {
		b.pkg = "./cmd/needlebench"
	}
	name, err := b.goCommand(ctx, "list", "-f", "{{.Name}}", b.pkg)
	if err == nil && name != "main" {
		err = errors.New("it holds neither a main package nor cmd/needlebench")
	}
	if err == nil {
		layouts, err = b.link(ctx, count, 0, seed)
	}
	if err != nil {
		err = fmt.Errorf("cannot build %s: %w", dir, err)
	}
	return layouts, err
}

// More links the same program in other orders: those that follow the given number of them.
func (l *Layouts) More(ctx context.Context, count, after int) (*Layouts, error) {
	return l.build.link(ctx, count, after, l.seed)
}

func (b build) link(ctx context.Context, count, after int, seed uint64) (*Layouts, error) {
	dir, err := newFolder()
	if err != nil {
		return nil, err
	}
	layouts := &Layouts{dir: dir, build: b, seed: seed}
	for i := range count {
		layouts.Executables = append(layouts.Executables, filepath.Join(dir, fmt.Sprintf("layout-%d.exe", i)))
	}
	linkOne := func(i int) error {
		order := 1 + rand.New(rand.NewPCG(seed, uint64(after+i))).Int32N(1<<30)
		// Leaving out the symbol tables saves time, and moves no code.
		return b.run(ctx, layouts.Executables[i], fmt.Sprintf("-s -w -randlayout=%d", order))
	}
	linked := 0
	if after == 0 {
		linked, err = 1, linkOne(0) // compiles what the others then find in the cache
	}
	if err == nil {
		const maxAtOnce = 4 // a linker takes about 300 MiB
		var group errgroup.Group
		group.SetLimit(min(maxAtOnce, runtime.NumCPU()))
		for i := linked; i < count; i++ {
			group.Go(func() error { return linkOne(i) })
		}
		err = group.Wait()
	}
	if err != nil {
		layouts.Remove()
		return nil, err
	}
	return layouts, nil
}

func newFolder() (string, error) {
	dir, err := os.MkdirTemp("", "needlebench-layouts-")
	if err != nil {
		return "", fmt.Errorf("cannot create a temporary folder: %w", err)
	}
	return filepath.Abs(dir)
}

func (b build) run(ctx context.Context, output, moreLdflags string) error {
	// An interrupted go command leaves its work behind, so that goes where the output does.
	b.env = append(slices.Clip(b.env), "GOTMPDIR="+filepath.Dir(output))
	args := append([]string{"build", "-buildvcs=false", "-o", output, "-ldflags=" + strings.TrimSpace(b.ldflags+" "+moreLdflags)}, b.flags...)
	_, err := b.goCommand(ctx, append(args, b.pkg)...)
	return err
}

func (b build) goCommand(ctx context.Context, args ...string) (string, error) {
	if _, err := exec.LookPath("go"); err != nil {
		return "", errNoToolchain
	}
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Dir = b.dir
	// If it were killed, its linker would go on writing.
	cmd.Cancel, cmd.WaitDelay = func() error { return cmd.Process.Signal(os.Interrupt) }, 10*time.Second
	cmd.Env = append(cmd.Environ(), b.env...)
	var complaints strings.Builder
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	if err != nil {
		return "", fmt.Errorf("go %s: %w: %.600s", args[0], err, complaints.String())
	}
	return strings.TrimSpace(string(out)), nil
}
