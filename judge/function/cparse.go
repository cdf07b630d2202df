package function

import (
	"regexp"
	"slices"
	"strings"
)

// C and C++ cannot list their own functions, so these are read from the source. That need
// not be exact: a call that does not compile is dropped, and one that does is tried.

var commentOrLiteral = regexp.MustCompile(`(?s)//[^\n]*|/\*.*?\*/|"(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])*'`)

// blanked has spaces in place of all but the line ends.
func blanked(s string) string {
	spaces := []byte(s)
	for i, b := range spaces {
		if b != '\n' {
			spaces[i] = ' '
		}
	}
	return string(spaces)
}

// withoutComments blanks those and the literals, and moves nothing.
func withoutComments(source string) string {
	return commentOrLiteral.ReplaceAllStringFunc(source, blanked)
}

var (
	directive   = regexp.MustCompile(`(?m)^[ \t]*#(.*\\\n)*.*`)
	decoration  = regexp.MustCompile(`\b(public|private|protected)\s*:|\[\[.*?\]\]|\btemplate\s*<[^>]*>|\b(inline|virtual|explicit|constexpr|friend|extern)\b`)
	scopeHead   = regexp.MustCompile(`^(?:typedef\s+)?(namespace|class|struct)\b\s*([\w:]*)[^(]*$`)
	callHead    = regexp.MustCompile(`(?s)^(.*?)([A-Za-z_][\w:]*)\s*\(([^()]*(?:\([^()]*\)[^()]*)*)\)\s*(?:const|noexcept|override|final|\s)*(?:->(.*)|:.*)?$`)
	paramName   = regexp.MustCompile(`(?s)^(.*[\s*&>])([A-Za-z_]\w*)\s*(\[.*\])?$`)
	qualifiers  = regexp.MustCompile(`\b(const|static|register|restrict|__restrict|volatile)\b|&|\bstd::`)
	cStringType = regexp.MustCompile(`^((unsigned|signed) )?(char|uint8_t|u_char|uchar|byte) ?\*$`)
	numberType  = regexp.MustCompile(`^((unsigned|signed|long|short|int|ll|s?size_t|ptrdiff_t|u?int\d+_t|string::size_type) ?)+$`)
	vectorType  = regexp.MustCompile(`^vector ?< ?(.*?) ?>$`)
)

// bareType drops what makes no difference to an argument.
func bareType(declared string) string {
	return strings.Join(strings.Fields(qualifiers.ReplaceAllString(declared, " ")), " ")
}

func cKind(bare string) kind {
	item, isPointer := strings.CutSuffix(bare, "*")
	if vector := vectorType.FindStringSubmatch(bare); vector != nil {
		item, isPointer = vector[1], true
	}
	item = strings.TrimSpace(item)
	isTemplateParam := len(item) == 1
	switch {
	case bare == "string", bare == "string_view", cStringType.MatchString(bare),
		isPointer && item == "char", isTemplateParam:
		return stringKind
	case isPointer && numberType.MatchString(item), bare == "vi":
		return listKind
	case numberType.MatchString(bare):
		return numberKind
	}
	return otherKind
}

// parseCParams leaves out those that have a default.
func parseCParams(list string) (params []param) {
	depth, start := 0, 0
	for i, b := range list + "," {
		depth += strings.Count("<(", string(b)) - strings.Count(">)", string(b))
		if b != ',' || depth > 0 {
			continue
		}
		declared := strings.TrimSpace(list[start:i])
		start = i + 1
		if declared == "" || declared == "void" || strings.Contains(declared, "=") {
			continue
		}
		p := param{Type: declared}
		if parts := paramName.FindStringSubmatch(declared); parts != nil {
			p = param{Name: parts[2], Type: parts[1] + strings.Repeat("*", strings.Count(parts[3], "["))}
		}
		p.Type = bareType(p.Type)
		p.kind = cKind(p.Type)
		params = append(params, p)
	}
	return params
}

// A definition is a function's head, with the namespaces and classes around it.
type definition struct {
	path     []string
	returns  string
	params   []param
	isStatic bool
}

// scanC returns the functions that the source defines, and its classes.
func scanC(source string) (found []definition, classes map[string]bool) {
	code := decoration.ReplaceAllString(directive.ReplaceAllString(withoutComments(source), ""), " ")
	classes = map[string]bool{}
	var scopes []string
	for start, skipped, i := 0, 0, 0; i < len(code); i++ {
		switch b := code[i]; {
		case b == '{' && skipped > 0:
			skipped++
		case b == '}' && skipped > 0:
			skipped, start = skipped-1, i+1
		case skipped > 0:
		case b == ';':
			start = i + 1
		case b == '}':
			scopes, start = scopes[:max(0, len(scopes)-1)], i+1
		case b == '{':
			head := strings.TrimSpace(code[start:i])
			start = i + 1
			if scope := scopeHead.FindStringSubmatch(head); scope != nil || head == "" { // as after extern "C"
				scopes = append(scopes, "")
				if scope != nil {
					scopes[len(scopes)-1], classes[scope[2]] = scope[2], scope[1] != "namespace"
				}
				continue
			}
			skipped = 1
			if call := callHead.FindStringSubmatch(head); call != nil {
				path := strings.FieldsFunc(strings.Join(append(slices.Clone(scopes), call[2]), "::"), func(r rune) bool {
					return r == ':'
				})
				found = append(found, definition{
					path: path, returns: bareType(strings.TrimPrefix(bareType(call[1]), "auto") + call[4]),
					params: parseCParams(call[3]), isStatic: slices.Contains(strings.Fields(call[1]), "static"),
				})
			}
		}
	}
	return found, classes
}

// parseC gives a method a signature for each constructor of its class.
func parseC(source string) (signatures []signature) {
	found, classes := scanC(source)
	for _, d := range found {
		name, around := d.path[len(d.path)-1], d.path[:len(d.path)-1]
		if name == "main" || classes[name] {
			continue
		}
		s := signature{
			Name: strings.Join(d.path, "."), Params: d.params, Void: d.returns == "void",
			callee: "::" + strings.Join(d.path, "::"), returns: d.returns,
		}
		if len(around) == 0 || !classes[around[len(around)-1]] || d.isStatic {
			signatures = append(signatures, s)
			continue
		}

		s.callee, s.owner = name, "::"+strings.Join(around, "::")
		signatures = append(signatures, s)
		for _, constructor := range found {
			if len(constructor.params) > 0 &&
				slices.Equal(constructor.path, append(slices.Clone(around), around[len(around)-1])) {
				s.Params, s.Built = slices.Concat(constructor.params, d.params), len(constructor.params)
				signatures = append(signatures, s)
			}
		}
	}
	return signatures
}
