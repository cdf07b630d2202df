package problem

import (
	"math"
	"slices"
)

// A Value is an argument or a result, in any language.
type Value struct {
	Tag    Tag
	Number int    // of a Number, and 1 or 0 for a Bool
	Text   string // of a String, and how an Other is written
	// Items are those of a List, a Tuple or a Set. A Map, or an object, has each key and then its value.
	Items []Value
}

// A Tag is a Value's type.
type Tag int

// The tags.
const (
	None Tag = iota
	Bool
	Number
	String
	List
	Tuple
	Set
	Map
	Other
)

// NumberOf returns a Value.
func NumberOf(n int) Value { return Value{Tag: Number, Number: n} }

// StringOf returns a Value.
func StringOf(s string) Value { return Value{Tag: String, Text: s} }

// BoolOf returns a Value.
func BoolOf(isTrue bool) Value {
	if isTrue {
		return Value{Tag: Bool, Number: 1}
	}
	return Value{Tag: Bool}
}

// ListOf returns a Value.
func ListOf[T any](items []T, valueOf func(T) Value) Value {
	list := Value{Tag: List, Items: make([]Value, len(items))}
	for i, item := range items {
		list.Items[i] = valueOf(item)
	}
	return list
}

// Equal reports whether the two are alike throughout.
func (v Value) Equal(other Value) bool {
	return v.Tag == other.Tag && v.Number == other.Number && v.Text == other.Text && slices.EqualFunc(v.Items, other.Items, Value.Equal)
}

// Parts returns the items, without a Map's keys.
func (v Value) Parts() []Value {
	if v.Tag != Map {
		return v.Items
	}
	var values []Value
	for i := 1; i < len(v.Items); i += 2 {
		values = append(values, v.Items[i])
	}
	return values
}

func (v Value) isSequence() bool { return v.Tag == List || v.Tag == Tuple || v.Tag == Set }

// single takes a list of one item for that item, as printed numbers come in a list.
func (v Value) single() Value {
	if v.Tag == List && len(v.Items) == 1 {
		return v.Items[0]
	}
	return v
}

// IsNothing reports whether it is one of the ways to say that there is no match.
func (v Value) IsNothing() bool {
	switch v = v.single(); v.Tag {
	case Bool:
		return v.Number == 0
	case Number:
		return v.Number == -1 || v.Number == math.MaxUint32
	}
	return v.Tag != Other && v.Text == "" && len(v.Items) == 0
}

// numbers reads a list. Where its items are pairs or objects, each one's first number counts.
func (v Value) numbers() (numbers []int, isList bool) {
	for _, item := range v.Parts() {
		if at := slices.IndexFunc(item.Parts(), func(part Value) bool { return part.Tag == Number }); at >= 0 {
			item = item.Parts()[at]
		}
		if item.Tag != Number {
			return nil, false
		}
		numbers = append(numbers, item.Number)
	}
	if v.Tag == Set {
		slices.Sort(numbers)
	}
	return numbers, v.isSequence() || v.Tag == Map
}

// truth also reads 1 and 0.
func (v Value) truth() (isTrue, isOne bool) {
	if v = v.single(); v.IsNothing() {
		return false, true
	}
	return v.Number == 1, (v.Tag == Bool || v.Tag == Number) && (v.Number == 0 || v.Number == 1)
}
