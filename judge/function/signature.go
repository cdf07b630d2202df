package function

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/needlebench/needlebench/internal/names"
)

// A signature is a function, a method or a constructor. Its place among the file's is its number for the caller.
type signature struct {
	// Name has its class before it, with a dot.
	Name string
	// Owner is the class of a method that needs an object, and Makes that of a constructor.
	Owner, Makes string
	Params       []param
	// Optional is how many of the last parameters have a default.
	Optional int
	// Returns is "" in a language that declares no types.
	Returns string
	// Line is 0 for a constructor that is not written out.
	Line int
	// Lacks, if set, says what it needs that the file's top-level code failed to make.
	Lacks string

	lines        span
	body         string // stripped, and without its head
	isUncallable bool
	// isProgram marks a main that reads input, or a whole script that does.
	isProgram bool
	goValue   string // the expression for it in Go
}

// A param's Type is only a hint in a script.
type param struct{ Name, Type string }

// A sort is what a parameter can take.
type sort int

const (
	opaqueSort sort = iota // only another function's result
	stringSort
	numberSort
	numbersSort
	stringsSort
)

const (
	numberType = `(((unsigned|signed|long|short|int|ll|s?size_t|ptrdiff_t|u?int(\d+(_t)?)?|string::size_type|Integer|Long) ?)+)`
	stringType = `(string|string_view|String|CharSequence|StringBuilder|((unsigned|signed) )?(char|uint8_t|u_char|uchar|byte)(\*|\[\])|\[\](byte|uint8|rune)|vector<(char|[A-Z])>|[A-Z])`
)

func listsOf(item string) *regexp.Regexp {
	return regexp.MustCompile(`^(\*?\[\]` + item + `|` + item + `(\*|\[\])|(vector|list|set|unordered_set|List|ArrayList|LinkedList|Set|Collection|Iterable)<` + item + `>)$`)
}

var sorts = []*regexp.Regexp{
	stringSort: regexp.MustCompile(`^` + stringType + `$`), numberSort: regexp.MustCompile(`^` + numberType + `$`),
	numbersSort: listsOf(numberType), stringsSort: listsOf(stringType),
}

func (p param) sort() sort {
	for s := stringSort; s <= stringsSort; s++ {
		if sorts[s].MatchString(p.Type) {
			return s
		}
	}
	return opaqueSort
}

func (s *signature) shortName() string { return s.Name[strings.LastIndexByte(s.Name, '.')+1:] }

func (s *signature) isNamed(name string) bool {
	name = strings.ReplaceAll(name, "::", ".")
	return s.Name == name || strings.HasSuffix(s.Name, "."+name)
}

var nameWord = regexp.MustCompile(`[A-Z]+[a-z]*|[a-z]+`)

// words returns those of its name, in lower case.
func (s *signature) words() (words []string) {
	for _, word := range nameWord.FindAllString(s.shortName(), -1) {
		capitals := len(word) - len(strings.TrimLeft(word, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
		if capitals > 1 && capitals < len(word) { // as in KMPSearch
			words, word = append(words, strings.ToLower(word[:capitals-1])), word[capitals-1:]
		}
		words = append(words, strings.ToLower(word))
	}
	return words
}

func (s *signature) String() string {
	return fmt.Sprintf("%s(%s)", s.shortName(), strings.Join(names.Of(s.Params, func(p param) string { return cmp.Or(p.Name, "_") }), ", "))
}
