package link

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"golang.org/x/mod/modfile"
)

// Revision returns a temporary copy of the current folder as it is in a git revision. The
// repository, its index and its files stay as they are. Call remove even after an error.
func Revision(ctx context.Context, revision string) (dir string, remove func(), err error) {
	temporary, err := newFolder()
	remove = func() { os.RemoveAll(temporary) }
	if err != nil {
		return "", remove, err
	}
	git := func(in string, args ...string) (out string) {
		if err != nil {
			return ""
		}
		cmd := exec.CommandContext(ctx, "git", args...)
		cmd.Dir, cmd.Env = in, append(os.Environ(), "GIT_INDEX_FILE="+filepath.Join(temporary, "index"))
		var said []byte
		said, err = cmd.Output()
		return strings.TrimSpace(string(said))
	}

	commit := git(".", "rev-parse", "--verify", "--end-of-options", revision+"^{commit}")
	if err != nil {
		return "", remove, fmt.Errorf("%s is no file or folder, and no revision of a git repository here", revision)
	}
	top, within := git(".", "rev-parse", "--show-toplevel"), git(".", "rev-parse", "--show-prefix")
	tree := filepath.Join(temporary, "tree")
	git(top, "read-tree", commit)
	git(top, "checkout-index", "--all", "--prefix="+filepath.ToSlash(tree)+"/")
	if err == nil {
		err = anchorReplacements(top, tree, within)
	}
	if err != nil {
		return "", remove, fmt.Errorf("cannot check out %s: %w", revision, err)
	}
	return filepath.Join(tree, within), remove, nil
}

// anchorReplacements keeps a line such as "replace … => ../needlebench" pointing at that folder, from the copy of a repository.
func anchorReplacements(top, tree, within string) error {
	path := filepath.Join(tree, within, "go.mod")
	content, err := os.ReadFile(path)
	if parent := filepath.Dir(filepath.Clean(within)); err != nil && parent != within {
		return anchorReplacements(top, tree, parent)
	}
	if err != nil {
		return err
	}
	module, err := modfile.Parse("go.mod", content, nil)
	if err != nil {
		return err
	}
	for _, r := range module.Replace {
		if to := r.New.Path; modfile.IsDirectoryPath(to) && !filepath.IsAbs(to) && !filepath.IsLocal(filepath.Join(within, to)) {
			module.AddReplace(r.Old.Path, r.Old.Version, filepath.Join(top, within, to), "") // it never fails
		}
	}
	return os.WriteFile(path, modfile.Format(module.Syntax), 0o666)
}
