package function

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
)

// In a compiled language the glue has one generated call for each way to call each function.

// A call is one of those. The compiler knows its code by the name "call-" and its place among the calls.
type call struct {
	signature
	number int
	roles  string
}

func (f *File) allCalls() map[int]call {
	calls := map[int]call{}
	for number, s := range f.signatures {
		for _, roles := range slices.Concat(s.roleChoices(true), s.roleChoices(false)) {
			calls[len(calls)] = call{signature: s, number: number, roles: roles}
		}
	}
	return calls
}

var blamedCall = regexp.MustCompile(`call-(\d+)(?:\.go)?:\d+`)

// buildCalls drops the calls that the compiler refuses, until it builds the rest, or refuses the user's own code.
func buildCalls(calls map[int]call, build func(places []int) (output string, err error)) (output string, err error) {
	for {
		if output, err = build(slices.Sorted(maps.Keys(calls))); err == nil {
			return output, nil
		}
		before := len(calls)
		for _, blamed := range blamedCall.FindAllStringSubmatch(output, -1) {
			place, _ := strconv.Atoi(blamed[1])
			delete(calls, place)
		}
		if len(calls) == before {
			return output, err
		}
	}
}
