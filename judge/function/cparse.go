package function

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// C and C++ cannot list their own functions, and Java cannot tell their lines, so these are read from the
// source. That need not be exact: a wrapper that does not compile is dropped, and one that does is tried.

var (
	directive  = regexp.MustCompile(`(?m)^[ \t]*#(.*\\\n)*.*`)
	decoration = regexp.MustCompile(`\b(public|private|protected)\s*:|\[\[.*?\]\]|\btemplate\s*<[^>]*>|@\w+(\([^)]*\))?|` +
		`\b(inline|virtual|explicit|constexpr|friend|extern|public|private|protected|final|abstract|synchronized)\b|"\s*`)
	scopeHead  = regexp.MustCompile(`(?s)^(?:(?:typedef|static)\s+)?(?:(namespace|class|struct|interface|enum)\b\s*([\w:]*)[^(]*$|(record)\s+(\w+))`)
	callHead   = regexp.MustCompile(`(?s)^([^=(]*?)(~?[A-Za-z_][\w:]*)\s*(?:=\s*\[[^\]]*\]\s*)?\(([^()]*(?:\([^()]*\)[^()]*)*)\)\s*(?:const|noexcept|override|throws[\w\s,.]*|\s)*(?:->(.*)|:.*)?$`)
	paramName  = regexp.MustCompile(`(?s)^(.*[\s*&>\]])([A-Za-z_]\w*)\s*(\[.*\])?$`)
	qualifiers = regexp.MustCompile(`\b(const|static|register|restrict|__restrict|volatile)\b|&|\bstd::`)
	spacing    = regexp.MustCompile(` ?([*<>,]) ?`)
	alias      = regexp.MustCompile(`\btypedef\s+([^;{(]+?[\s*>])(\w+)\s*;|\busing\s+(\w+)\s*=([^;]+);|#\s*define\s+(\w+)[ \t]+([a-z][\w<>: ]+)`)
)

// bareType drops what makes no difference to an argument.
func bareType(declared string, aliases map[string]string) string {
	plain := identifier.ReplaceAllStringFunc(declared, func(name string) string { return cmp.Or(aliases[name], name) })
	return spacing.ReplaceAllString(strings.Join(strings.Fields(qualifiers.ReplaceAllString(plain, " ")), " "), "$1")
}

// parseCParams leaves out those that have a default.
func parseCParams(list string, aliases map[string]string) (params []param) {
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
			p = param{Name: parts[2], Type: strings.ReplaceAll(parts[1], "[]", "*") + strings.Repeat("*", strings.Count(parts[3], "["))}
		}
		p.Type = bareType(p.Type, aliases)
		params = append(params, p)
	}
	return params
}

// parseC returns the functions that a source defines. A class gets a constructor with no parameters, unless it has another.
func parseC(l *language, source string) (found []*signature) {
	stripped := l.code(source)
	code := decoration.ReplaceAllStringFunc(directive.ReplaceAllStringFunc(stripped, blanked), blanked)
	aliases, classes := map[string]string{}, map[string]bool{}
	for _, a := range alias.FindAllStringSubmatch(stripped, -1) {
		if name := a[2] + a[3] + a[5]; name != "int" {
			aliases[name] = bareType(a[1]+a[4]+a[6], aliases)
		}
	}

	var scopes []string
	var open *signature
	for start, depth, i := 0, 0, 0; i < len(code); i++ {
		switch b := code[i]; {
		case b == '{' && depth > 0:
			depth++
		case b == '}' && depth > 0:
			if depth, start = depth-1, i+1; depth == 0 && open != nil {
				open.lines.last, open = lineAt(code, i), nil
			}
		case depth > 0:
		case b == ';':
			start = i + 1
		case b == '}':
			scopes, start = scopes[:max(0, len(scopes)-1)], i+1
		case b == '{':
			head := strings.TrimSpace(code[start:i])
			if scope := scopeHead.FindStringSubmatch(head); scope != nil || head == "" { // as after extern "C"
				scopes, start = append(scopes, ""), i+1
				if scope != nil {
					name := strings.TrimRight(scope[2]+scope[4], ":")
					scopes[len(scopes)-1], classes[name] = name, scope[1] != "namespace"
				}
				continue
			}
			if call := callHead.FindStringSubmatch(head); call != nil {
				open = newCSignature(scopes, classes, call, aliases)
				open.Line = lineAt(code, start+strings.Index(code[start:i], call[2]))
				// What comes before its name may be on earlier lines, and may have been blanked.
				before := labels.ReplaceAllStringFunc(directive.ReplaceAllStringFunc(stripped[start:i], blanked), blanked)
				open.lines = span{lineAt(code, i-len(strings.TrimLeft(before, " \t\n"))), lineAt(code, len(code))}
				found = append(found, open)
			}
			depth, start = 1, i+1
		}
	}
	for _, s := range found {
		if s.Owner != "" && !slices.ContainsFunc(found, func(maker *signature) bool { return maker.Makes == s.Owner }) {
			found = append(found, &signature{Name: s.Owner, Makes: s.Owner})
		}
	}
	return found
}

var labels = regexp.MustCompile(`\b(public|private|protected)\s*:`)

func newCSignature(scopes []string, classes map[string]bool, call []string, aliases map[string]string) *signature {
	path := strings.FieldsFunc(strings.Join(append(slices.Clone(scopes), call[2]), "::"), func(r rune) bool { return r == ':' })
	name, around := path[len(path)-1], strings.Join(path[:len(path)-1], ".")
	s := &signature{Name: strings.Join(path, "."), Params: parseCParams(call[3], aliases), Returns: bareType(call[1], aliases)}
	s.Returns = cmp.Or(bareType(call[4], aliases), s.Returns)
	switch isMember := len(path) > 1 && classes[path[len(path)-2]]; {
	case isMember && name == path[len(path)-2]:
		s.Name, s.Makes = around, around
	case isMember && !slices.Contains(strings.Fields(call[1]), "static"):
		s.Owner = around
	}
	s.isUncallable = name == "main" || name[0] == '~'
	return s
}
