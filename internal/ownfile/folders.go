package ownfile

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

// OutputFolder returns chosen, or else makes a new folder under results/. tidy removes
// the folders that have been made for it since, as far as they are empty.
func OutputFolder(chosen, kind string) (dir string, tidy func(), err error) {
	if chosen != "" {
		return chosen, WatchFolder(chosen), nil
	}

	tidyResults := WatchFolder("results")
	base := filepath.Join("results", kind+time.Now().Format("-20060102-150405"))
	dir, err = base, os.MkdirAll("results", 0o777)
	for number := 2; err == nil; number++ {
		if err = os.Mkdir(dir, 0o777); !errors.Is(err, fs.ErrExist) {
			break
		}
		dir, err = fmt.Sprint(base, "-", number), nil
	}
	if err != nil {
		return "", nil, fmt.Errorf("cannot make a folder for the results: %w; choose one with --out", err)
	}
	return dir, func() {
		os.Remove(dir)
		tidyResults()
	}, nil
}

// WatchFolder notes which folders of a path do not exist, and returns what removes those if they are empty.
func WatchFolder(dir string) (tidy func()) {
	var missing []string
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Lstat(dir); errors.Is(err, fs.ErrNotExist) {
			missing = append(missing, dir)
		}
	}
	return func() {
		for _, dir := range missing {
			os.Remove(dir)
		}
	}
}

// CheckRoomForRun refuses a folder that holds another run, or a user's file under one of a report's names.
func CheckRoomForRun(dir string) error {
	return cmp.Or(CheckAbsent(dir, "bench.txt"), Report.Check(dir))
}

// CheckAbsent refuses a folder that holds one of the files.
func CheckAbsent(dir string, names ...string) error {
	for _, name := range names {
		if _, err := os.Lstat(filepath.Join(dir, name)); err == nil {
			return fmt.Errorf("%s already holds %s, which is never overwritten; choose another --out", dir, name)
		}
	}
	return nil
}

// CreateNew refuses to replace an earlier file.
func CreateNew(dir, name string) (*os.File, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the output folder: %w", err)
	}
	file, err := os.OpenFile(filepath.Join(dir, name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return nil, cmp.Or(CheckAbsent(dir, name), err)
	}
	return file, err
}

// WriteNew leaves no file if it fails.
func WriteNew(dir, name string, content []byte) error {
	file, err := CreateNew(dir, name)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	if err = errors.Join(err, file.Close()); err != nil {
		os.Remove(file.Name())
	}
	return err
}
