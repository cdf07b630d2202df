package link

import (
	"bytes"
	"debug/elf"
	"debug/macho"
	"debug/pe"
	"fmt"
	"regexp"
	"slices"
)

// descriptionMark is the length of the marks before and after a build's description.
const descriptionMark = 16

// The build ID opens the code, except in an ELF file.
var buildID = regexp.MustCompile(`Go build ID: "[^"]*"`)

// sameProgram compares two executables' code and data, but for the first one's
// description of its build, and its ID.
func sameProgram(original, rebuilt, description string) (bool, error) {
	want, err := codeAndData(original)
	if err != nil {
		return false, err
	}
	got, err := codeAndData(rebuilt)
	if err != nil || len(got) != len(want) {
		return false, err
	}
	ignore := func(start, end int) { copy(got[start:end], want[start:end]) }
	const idWithin = 256
	if at := buildID.FindIndex(want[:min(len(want), idWithin)]); at != nil {
		ignore(at[0], at[1])
	}
	for from := 0; ; {
		at := bytes.Index(want[from:], []byte(description))
		if at < 0 {
			return bytes.Equal(got, want), nil
		}
		start := from + at
		from = start + len(description)
		ignore(max(0, start-descriptionMark), min(len(want), from+descriptionMark))
	}
}

// sectionNames are those of code, constants and variables, in the three formats.
var sectionNames = []string{
	".text", ".rodata", ".rdata", ".noptrdata", ".data",
	"__text", "__rodata", "__noptrdata", "__data",
}

type section interface{ Data() ([]byte, error) }

func codeAndData(path string) ([]byte, error) {
	var wanted []section
	consider := func(name string, s section) {
		if slices.Contains(sectionNames, name) {
			wanted = append(wanted, s)
		}
	}
	if file, err := elf.Open(path); err == nil {
		defer file.Close()
		for _, s := range file.Sections {
			consider(s.Name, s)
		}
	} else if file, err := macho.Open(path); err == nil {
		defer file.Close()
		for _, s := range file.Sections {
			consider(s.Name, s)
		}
	} else if file, err := pe.Open(path); err == nil {
		defer file.Close()
		for _, s := range file.Sections {
			consider(s.Name, s)
		}
	}
	if len(wanted) == 0 {
		return nil, fmt.Errorf("cannot read %s as an executable", path)
	}
	var joined []byte
	for _, s := range wanted {
		data, err := s.Data()
		if err != nil {
			return nil, fmt.Errorf("cannot read %s: %w", path, err)
		}
		joined = append(joined, data...)
	}
	return joined, nil
}
