package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

// outputFolder returns chosen, or else makes a new folder under results/.
func outputFolder(chosen, kind string) (string, error) {
	if chosen != "" {
		return chosen, nil
	}
	base := filepath.Join("results", kind+time.Now().Format("-20060102-150405"))
	dir, err := base, os.MkdirAll("results", 0o777)
	for number := 2; err == nil; number++ {
		if err = os.Mkdir(dir, 0o777); !errors.Is(err, fs.ErrExist) {
			break
		}
		dir, err = fmt.Sprint(base, "-", number), nil
	}
	if err != nil {
		return "", fmt.Errorf("cannot make a folder for the results: %w; choose one with --out", err)
	}
	return dir, nil
}

// createNew refuses to replace an earlier file.
func createNew(dir, name string) (*os.File, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the output folder: %w", err)
	}
	file, err := os.OpenFile(filepath.Join(dir, name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return nil, fmt.Errorf("%s already holds %s, which is never overwritten; choose another --out", dir, name)
	}
	return file, err
}

func writeNew(dir, name string, content []byte) error {
	file, err := createNew(dir, name)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	if err = errors.Join(err, file.Close()); err != nil {
		os.Remove(file.Name())
	}
	return err
}
