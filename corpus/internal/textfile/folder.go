package textfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A File is one of a folder's, which ends at End in its text.
type File struct {
	Path string // within the folder
	End  int
}

// A Skip is something in a folder that is not searched.
type Skip struct {
	Path string // within the folder
	Kind SkipKind
	Err  error // why it is Unreadable
}

// A SkipKind names what is skipped, in the singular.
type SkipKind string

// The kinds.
const (
	Hidden     SkipKind = "hidden folder"
	Link       SkipKind = "link"
	Special    SkipKind = "special file"
	Archive    SkipKind = "archive"
	Unreadable SkipKind = "unreadable file"
)

// gather writes a folder's files to the spool, end to end, in the order of their names.
func (t *Text) gather() error {
	root, err := filepath.EvalSymlinks(t.path) // a link that the user names is followed
	if err != nil {
		return err
	}
	if t.spool, err = newSpool(); err != nil {
		return err
	}

	err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		within, _ := filepath.Rel(root, path) // the walk made it of root
		skip := func(kind SkipKind, why error) {
			t.Skipped = append(t.Skipped, Skip{Path: filepath.ToSlash(within), Kind: kind, Err: why})
		}
		switch {
		case path == root:
			return err
		case t.wanted() == 0:
			return fs.SkipAll
		case err != nil:
			skip(Unreadable, err)
		case entry.IsDir() && strings.HasPrefix(entry.Name(), "."):
			skip(Hidden, nil)
			return fs.SkipDir
		case entry.IsDir():
		case entry.Type()&fs.ModeSymlink != 0:
			skip(Link, nil)
		case !entry.Type().IsRegular():
			skip(Special, nil)
		default:
			return t.addFile(path, filepath.ToSlash(within), skip)
		}
		return nil
	})
	if err != nil {
		return err
	}
	return t.checkSize()
}

// addFile skips a file that cannot be read. Its error is one of the spool's, which ends the walk.
func (t *Text) addFile(path, within string, skip func(SkipKind, error)) error {
	file, err := os.Open(path)
	if err != nil {
		skip(Unreadable, err)
		return nil
	}
	defer file.Close()

	var size int64
	source, err := t.decode(file)
	if err == nil {
		size, err = t.addToSpool(source)
	}
	if pathErr, is := errors.AsType[*fs.PathError](err); is && pathErr.Path == t.spool.Name() {
		return fmt.Errorf("cannot copy it to the temporary folder: %w", err)
	}
	if _, is := errors.AsType[*ArchiveError](err); is {
		skip(Archive, nil)
		return nil
	}
	if err != nil {
		skip(Unreadable, err)
		return nil
	}

	t.Size += int(size)
	t.Files, t.Decoded = append(t.Files, File{Path: within, End: t.Size}), t.Decoded || source.isDecoded
	if !source.isFASTA {
		t.Ends = append(t.Ends, t.Size)
	}
	for _, packing := range source.packings {
		if !slices.Contains(t.Packings, packing) {
			t.Packings = append(t.Packings, packing)
		}
	}
	return nil
}
