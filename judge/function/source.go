package function

import (
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/plaintext"
)

// A Source is what is built as one: as a rule a whole file, or else a block of a document with all that it needs.
// Each of its lines is where the user's file has it.
type Source struct {
	// Path is as the user gave it, and Wanted the function that they named, or "".
	Path, Wanted string
	// Block is the line of a document on which its code block starts, or 0.
	Block int

	language *language
	text     string
	// own has the functions that are to be judged. The rest is there for them to use.
	own span
}

// Language returns its name.
func (s Source) Language() string { return s.language.name }

// A Document is a user's file.
type Document struct {
	Path    string
	Sources []Source
	// Notes say which parts of it are not checked.
	Notes []string
}

var markdownExtensions = []string{".md", ".markdown"}

// IsMarkdown goes by the file's name.
func IsMarkdown(path string) bool {
	return slices.Contains(markdownExtensions, strings.ToLower(filepath.Ext(path)))
}

// CanRead reports whether the file's name is that of a source or a document.
func CanRead(path string) bool { return IsMarkdown(path) || languageOf(filepath.Ext(path)) != nil }

// splitName parts FILE[:NAME]. A name may have colons of its own, and so may a path.
func splitName(spec string) (file, name string) {
	for at := range spec {
		if spec[at] == ':' && CanRead(spec[:at]) {
			if _, err := os.Stat(spec); err != nil {
				return spec[:at], spec[at+1:]
			}
		}
	}
	return spec, ""
}

// Read takes FILE[:NAME]. It runs nothing.
func Read(spec string) (d Document, err error) {
	var s Source
	s.Path, s.Wanted = splitName(spec)
	d.Path = s.Path
	if s.text, err = readText(s.Path); err != nil {
		return d, err
	}
	if IsMarkdown(s.Path) {
		d.Sources, d.Notes = s.blocks()
		return d, nil
	}
	if s.language = languageOf(filepath.Ext(s.Path)); s.language == nil {
		known := append(names.Of(languages, func(l *language) string { return l.extensions }), markdownExtensions[0])
		return d, fmt.Errorf("cannot tell the language of %s; its name must end in one of %s", s.Path, strings.Join(known, " "))
	}
	s.own = span{1, lineAt(s.text, len(s.text))}
	d.Sources = s.versions()
	return d, nil
}

// readText returns UTF-8 with plain line ends. A comment in another encoding is no reason to refuse a file.
func readText(path string) (string, error) {
	const largest = 1 << 20 // bytes
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, largest+1))
	if err != nil {
		return "", err
	}
	if len(content) > largest {
		return "", fmt.Errorf("%s is larger than the limit of 1 MiB", path)
	}
	if content, err = plaintext.Clean(content); err != nil {
		return "", fmt.Errorf("%s %w", path, err)
	}
	// A page that code is copied from often has no-break spaces in its indentation.
	plain := strings.ReplaceAll(strings.ToValidUTF8(string(content), "?"), "\u00a0", " ")
	if strings.TrimSpace(plain) == "" {
		return "", fmt.Errorf("%s is empty", path)
	}
	return plain + "\n", nil
}

// versions returns the file, after one more Source for each definition that a later one replaces. A
// file of solutions often has several, each with helpers of the same names.
func (s Source) versions() (all []Source) {
	defined := slices.DeleteFunc(s.language.pieces(s.text), func(p piece) bool {
		return p.name == "" || strings.Contains(p.code, "@overload") || s.language == golang && p.name == "init"
	})
	if !s.language.isScript { // there, only a class cannot be overloaded
		defined = slices.DeleteFunc(defined, func(p piece) bool {
			return !typeHead.MatchString(p.code) || strings.Contains(p.code[:strings.IndexAny(p.code+"{", "{")], "namespace")
		})
	}
	// asAt has the last of each name before that piece, or else the first after.
	asAt := func(end int) Source {
		version := s
		for i, p := range defined {
			isSame := func(other piece) bool { return other.name == p.name }
			if i < end && slices.ContainsFunc(defined[i+1:end], isSame) || i >= end && slices.ContainsFunc(defined[:i], isSame) {
				version.text = p.blankOut(version.text)
			}
		}
		return version
	}
	for i, p := range defined {
		if later := slices.IndexFunc(defined[i+1:], func(other piece) bool { return other.name == p.name }); later >= 0 {
			// The next version begins with whichever name is the first to be defined again.
			end := i + 1
			for !slices.ContainsFunc(defined[:end], func(earlier piece) bool { return earlier.name == defined[end].name }) {
				end++
			}
			if version := asAt(end); s.own.holds(p.first) {
				version.own = p.span
				all = append(all, version)
			}
		}
	}
	return append(all, asAt(len(defined)))
}

// Names returns the names that the file defines, and those that it uses besides.
func (d Document) Names() (defined, used map[string]bool) {
	defined, used = map[string]bool{}, map[string]bool{}
	for _, s := range d.Sources {
		maps.Copy(used, wordsOf(s.language.code(s.text)))
		for _, p := range s.language.pieces(s.text) {
			for _, name := range p.defines() {
				defined[name] = name != "main" && !heading.MatchString(p.code) && !strings.HasPrefix(p.code, "from ") && !strings.Contains(p.code, "require(")
			}
		}
	}
	maps.DeleteFunc(used, func(name string, _ bool) bool { return defined[name] })
	return defined, used
}

// MayHave reports whether the wanted function, if there is one, could be among the source's own.
func (s Source) MayHave() bool {
	name := s.Wanted[strings.LastIndexAny(s.Wanted, ".:")+1:]
	lines := strings.Split(s.text, "\n")
	return strings.Contains(span{s.own.first, min(s.own.last, len(lines))}.of(lines), name)
}
