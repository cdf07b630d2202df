// Package names finds what a user has named.
package names

import (
	"fmt"
	"slices"
	"strings"
)

// Find returns the item with the wanted name. It accepts any letter case, but
// prefers the exact name. The error says what kind of thing was wanted, and lists the choices.
func Find[Item any](kind, wanted string, items []Item, name func(Item) string) (found Item, err error) {
	known := Of(items, name)
	at := slices.Index(known, wanted)
	if at < 0 {
		at = slices.IndexFunc(known, func(name string) bool { return strings.EqualFold(name, wanted) })
	}
	if at < 0 {
		return found, fmt.Errorf("unknown %s %q; choose from %s", kind, wanted, strings.Join(known, ", "))
	}
	return items[at], nil
}

// Of returns the name of each item, or whatever else is made of it.
func Of[Item, Name any](items []Item, name func(Item) Name) (all []Name) {
	for _, item := range items {
		all = append(all, name(item))
	}
	return all
}
