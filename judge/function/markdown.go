package function

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"

	"github.com/needlebench/needlebench/internal/units"
)

// A block is some code of a document.
type block struct {
	span
	fence    string
	language *language
	// text has empty lines before it, up to its place in the document.
	text   string
	pieces []piece
}

var fenceWord = regexp.MustCompile(`[\w+#]+`)

// A container is how MkDocs opens a tab or a note, whose content is indented like a list item's.
var container = regexp.MustCompile(`(?m)^( *)(=== "|[?!]{3}[+ ][ -~])`)

func findBlocks(document string) (found []block) {
	asLists := container.ReplaceAllString(document, "$1-   x") // of the same length, so that it has the document's offsets
	ast.Walk(goldmark.DefaultParser().Parse(text.NewReader([]byte(asLists))), func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		fenced, isFenced := node.(*ast.FencedCodeBlock)
		if !entering || !isFenced || node.Lines().Len() == 0 {
			return ast.WalkContinue, nil
		}
		before, content := lineAt(document, node.Lines().At(0).Start)-1, string(node.Lines().Value([]byte(document)))
		b := block{span: span{before + 1, before + node.Lines().Len()}, text: strings.Repeat("\n", before) + dedented(content)}
		if fenced.Info != nil {
			b.fence = fenceWord.FindString(string(fenced.Info.Segment.Value([]byte(document))))
		}
		found = append(found, b)
		return ast.WalkContinue, nil
	})
	return found
}

func dedented(code string) string {
	lines, least := strings.Split(code, "\n"), len(code)
	for _, line := range lines {
		if strings.TrimSpace(line) != "" {
			least = min(least, indentOf(line))
		}
	}
	for i, line := range lines {
		lines[i] = line[min(least, indentOf(line)):]
	}
	return strings.Join(lines, "\n")
}

var (
	// An elision stands for code that the author has left out.
	elision     = regexp.MustCompile(`(?m)^\s*(\.\.\.|…)+;?\s*$|\{\s*\.\.\.\s*\}|:\s*\.\.\.\s*$`)
	heading     = regexp.MustCompile(`^(package|import)\b`)
	declaration = regexp.MustCompile(`^(#|(import|from|using|typedef|type|struct|class|interface|const|var|let)\b|\w+\s*=[^=]|[\w:<>,\[\] *]+[ *]\w+(\[.*\])*\s*(=[^(]*|=\s*new .*|,[^(]*)?;$)`)
	declared    = regexp.MustCompile(`([A-Za-z_$][\w$]*)(\[.*?\])*\s*(=|;|,|\{|$)|(?:define|type)\s+(\w+)`)
	classLike   = regexp.MustCompile(`\b(class|vector|string|std|bool\s*\w+\s*\(.*&|cout|cin|namespace|new)\b`)
)

// outline keeps the pieces that are whole functions, or declare something.
func (b *block) outline() {
	if b.language = languageOf(b.fence); b.language == plainC && classLike.MatchString(plainC.code(b.text)) {
		b.language = cPlusPlus // many write c for either
	}
	if b.language == nil {
		return
	}
	for _, p := range b.language.pieces(b.text) {
		isWhole := depthOf(p.code) == 0 && !elision.MatchString(p.code)
		if isWhole && (p.name != "" || declaration.MatchString(p.code) && !isControl.MatchString(p.code) || heading.MatchString(p.code)) {
			b.pieces = append(b.pieces, p)
		} else if !isWhole || !b.language.isScript {
			b.text = p.blankOut(b.text)
		}
	}
}

// defines returns the names by which other code may use the piece.
func (p piece) defines() (all []string) {
	if p.name != "" {
		return strings.Split(p.name, ".")
	}
	head, _, _ := strings.Cut(p.code, "\n")
	for _, found := range declared.FindAllStringSubmatch(head, -1) {
		all = append(all, found[1]+found[4])
	}
	return all
}

func (b block) isToBeChecked() bool {
	isProgram := b.language.isScript && b.language.readsInput.MatchString(b.language.code(b.text))
	return isProgram || slices.ContainsFunc(b.pieces, func(p piece) bool { return p.name != "" })
}

// blocks makes a Source of each code block that defines a function.
func (s Source) blocks() (sources []Source, notes []string) {
	all := findBlocks(s.text)
	for i := range all {
		all[i].outline()
	}
	var fragments []string
	others := map[string]bool{}
	for i, b := range all {
		switch {
		case b.language == nil:
			others[cmp.Or(strings.ToLower(b.fence), "nothing")] = true
		case !b.isToBeChecked():
			fragments = append(fragments, strconv.Itoa(b.first))
		default:
			// The nearest definition before a block counts, or else the first after it.
			around := slices.Clone(all[:i])
			slices.Reverse(around)
			around = slices.DeleteFunc(append(around, all[i+1:]...), func(other block) bool { return other.language != b.language })
			sources = append(sources, Source{Path: s.Path, Wanted: s.Wanted, Block: b.first, language: b.language, text: b.with(around), own: b.span}.versions()...)
		}
	}
	if fragments != nil {
		notes = append(notes, "A block that defines no whole function is not checked: see line "+units.List(fragments, 12)+".")
	}
	if len(others) > 0 {
		notes = append(notes, fmt.Sprintf("A block is checked only if its fence names a language that we know. These name %s.", units.List(slices.Sorted(maps.Keys(others)), 12)))
	}
	return sources, notes
}

// with returns the block's text together with each piece of the others that it needs, directly or not.
func (b block) with(others []block) string {
	lines := strings.Split(b.text, "\n")
	used, taken := wordsOf(b.language.code(b.text)), map[string]bool{}
	for _, p := range b.pieces {
		taken[p.name] = true
		for _, name := range p.defines() {
			taken[name] = taken[name] || !strings.Contains(p.name, ".")
		}
	}
	for before := -1; before != len(taken); {
		before = len(taken)
		for _, other := range others {
			for _, p := range other.pieces {
				names := p.defines()
				if strings.Contains(p.name, ".") { // a method, which comes with its type
					names = []string{p.name}
					used[p.name] = used[p.defines()[0]] && used[p.defines()[1]]
				}
				isNeeded := slices.ContainsFunc(names, func(name string) bool { return used[name] && !taken[name] && name != "main" })
				isHeading := other.first < b.first && strings.HasPrefix(p.code, "#include") || strings.HasPrefix(p.code, "using namespace")
				if key := p.code; !taken[key] && (isHeading || isNeeded && !slices.ContainsFunc(names, func(name string) bool { return taken[name] })) {
					for _, name := range append(names, key) {
						taken[name] = true
					}
					maps.Copy(used, wordsOf(p.code))
					lines = append(lines, make([]string, max(0, p.last+1-len(lines)))...)
					copy(lines[p.first-1:p.last], strings.Split(other.text, "\n")[p.first-1:])
				}
			}
		}
	}
	return b.language.withImportsFirst(strings.Join(lines, "\n") + "\n")
}

// withImportsFirst moves them to the first line, which in a document is never code.
func (l *language) withImportsFirst(source string) string {
	if l != java && l != golang {
		return source
	}
	var imports []string
	for _, p := range l.pieces(source) {
		if !heading.MatchString(p.code) {
			continue
		}
		for line := range strings.Lines(p.of(strings.Split(source, "\n"))) {
			if found := importedName.FindStringSubmatch(line); found != nil {
				imports = append(imports, "import "+found[1]+found[2]+";")
			}
		}
		source = p.blankOut(source)
	}
	return strings.Join(slices.Compact(slices.Sorted(slices.Values(imports))), " ") + source
}

var importedName = regexp.MustCompile(`^\s*(?:import\s+([\w. *]+);|(?:import\b)?[\s(]*([\w.]*\s*"[^"]+"))`)
